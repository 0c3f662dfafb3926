// Writes the static site: `npm run bundle -- BINDGEN_FOLDER SITE_FOLDER [--release]`.

import { createHash } from "node:crypto";
import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { parseArgs } from "node:util";

import { build, type BuildOptions } from "esbuild";

import { copyContent, filesUnder } from "./content.ts";
import { trimmedFonts } from "./fonts.ts";
import { laterParts } from "./parts.ts";

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { release: { type: "boolean", default: false } },
});
const [bindgen, site] = positionals.map((folder) => path.resolve(folder));
if (bindgen === undefined || site === undefined) {
  throw new Error("usage: npm run bundle -- BINDGEN_FOLDER SITE_FOLDER [--release]");
}

const project = path.resolve(import.meta.dirname, "../..");
const assets = path.join(site, "assets");
const common: BuildOptions = {
  absWorkingDir: project,
  // Rust names its imports `script/…`; the scripts name wasm-bindgen's output `bindgen/…`.
  alias: { bindgen, script: "./frontend/script" },
  bundle: true,
  charset: "utf8",
  format: "esm",
  loader: { ".svg": "dataurl" },
  minify: values.release,
  plugins: [trimmedFonts, laterParts((file) => copyAsset(file, path.parse(file).name))],
  target: ["chrome123", "firefox125", "safari17.5"],
};

function fingerprint(contents: Uint8Array[]): string {
  const hash = createHash("sha256");
  for (const content of contents) hash.update(content);
  return hash.digest("hex").slice(0, 12);
}

/** Copies a file among the assets, and gives its new name. */
async function copyAsset(file: string, name: string): Promise<string> {
  const hashed = `${name}-${fingerprint([await readFile(file)])}${path.extname(file)}`;
  await copyFile(file, path.join(assets, hashed));
  return hashed;
}

/** Bundles an entry point among the assets, and gives its new name. */
async function bundleAsset(entry: string, name: string, options: BuildOptions = {}) {
  const { metafile } = await build({
    ...common,
    ...options,
    entryPoints: { [name]: entry },
    entryNames: "[name]-[hash]",
    outdir: assets,
    metafile: true,
  });
  const output = Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint);
  if (!output) throw new Error(`esbuild wrote nothing for ${entry}`);
  return path.basename(output[0]);
}

await rm(assets, { recursive: true, force: true });
await mkdir(assets, { recursive: true });

const names = {
  pageWasm: await copyAsset(path.join(bindgen, "page_bg.wasm"), "page"),
  workerWasm: await copyAsset(path.join(bindgen, "worker_bg.wasm"), "worker"),
  workerScript: await bundleAsset("frontend/script/worker/main.ts", "worker"),
};
const links = {
  icon: await copyAsset(path.join(project, "static/icons/logo.svg"), "logo"),
  styles: await bundleAsset("static/styles/main.css", "page"),
  wasm: names.pageWasm,
  script: await bundleAsset("frontend/script/main.ts", "page", {
    define: { ASSETS: JSON.stringify(names) },
  }),
};

let page = await readFile(path.join(project, "frontend/index.html"), "utf8");
for (const [name, file] of Object.entries(links)) {
  page = page.replace(`{{${name}}}`, `assets/${file}`);
}
await writeFile(path.join(site, "index.html"), page);

const content = ["examples", "lessons"];
for (const folder of content) {
  await copyContent(path.join(project, "static", folder), path.join(site, folder));
}

const files = [];
for (const folder of ["assets", ...content]) {
  files.push(...(await filesUnder(path.join(site, folder))).map((file) => `${folder}/${file}`));
}
const contents = ["index.html", ...files].map((file) => readFile(path.join(site, file)));
await build({
  ...common,
  entryPoints: ["frontend/script/worker/offline.ts"],
  format: "iife",
  define: { RELEASE: JSON.stringify({ id: fingerprint(await Promise.all(contents)), files }) },
  outfile: path.join(site, "sw.js"),
});
