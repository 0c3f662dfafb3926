// What the bundle step supplies.

/** File names, beside the page's script. */
declare const ASSETS: { pageWasm: string; workerWasm: string; workerScript: string };

/** A fingerprint of the site, and its files relative to its root. */
declare const RELEASE: { id: string; files: string[] };

declare module "bindgen/page.js" {
  export default function start(options: { module_or_path: URL }): Promise<unknown>;
}

declare module "bindgen/worker.js" {
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  export function hasJob(name: string): boolean;
  export function loadAllJobs(): Promise<void>;
  export function answer(name: string, request: Uint8Array): Uint8Array;
}
