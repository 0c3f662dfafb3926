// What the bundle step supplies.

/** File names, beside the page's script. */
declare const ASSETS: {
  pageWasm: string;
  modules: Record<"worker" | "drawing", { wasm: string; script: string }>;
};

/** A fingerprint of the site, and its files relative to its root. */
declare const RELEASE: { id: string; files: string[] };

declare module "bindgen/page.js" {
  export default function start(options: { module_or_path: URL }): Promise<unknown>;
}

/** Those of one module: the worker's script is bundled once for each. */
declare module "worker-bindings" {
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  export function answer(name: string, request: Uint8Array): Uint8Array;
}
