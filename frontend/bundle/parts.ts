// Adapts the script that the splitter writes to load a module's later parts.

import { readFile } from "node:fs/promises";
import path from "node:path";

import type { Plugin } from "esbuild";

const PART = /"\.\/(\w+\.wasm)"/g;
const STREAMING = "WebAssembly.instantiateStreaming";

/** `publish` copies a part among the assets, and gives its name there. */
export function laterParts(publish: (file: string) => Promise<string>): Plugin {
  return {
    name: "later parts",
    setup(build) {
      build.onLoad({ filter: /[/\\]load-parts\.js$/ }, async ({ path: loader }) => {
        let script = await readFile(loader, "utf8");
        for (const [quoted, part = ""] of script.matchAll(PART)) {
          const name = await publish(path.join(path.dirname(loader), part));
          script = script.replace(quoted, JSON.stringify(name));
        }
        const header = 'import { instantiate as instantiatePart } from "script/browser/wasm.ts";\n';
        return { contents: header + script.replaceAll(STREAMING, "instantiatePart") };
      });
    },
  };
}
