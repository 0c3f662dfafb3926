// Examples and lessons: copied as they are, and gathered so that one request lists them all.

import { existsSync } from "node:fs";
import { cp, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";

/** The files under a folder, as sorted relative URLs. */
export async function filesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile() && !entry.name.startsWith("."))
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
    .map((file) => file.replaceAll(path.sep, "/"))
    .sort();
}

/** Copies a folder, and adds `index.json`: the path and text of each of its text files. */
export async function copyContent(from: string, to: string): Promise<void> {
  await rm(to, { recursive: true, force: true });
  await mkdir(to, { recursive: true });
  if (existsSync(from)) await cp(from, to, { recursive: true });
  const texts = (await filesUnder(to)).filter((file) => /\.(spi|md|json|toml|txt)$/.test(file));
  const index = texts.map(async (file) => ({
    path: file,
    text: await readFile(path.join(to, file), "utf8"),
  }));
  await writeFile(path.join(to, "index.json"), JSON.stringify(await Promise.all(index)));
}
