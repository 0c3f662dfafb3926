// Examples and lessons: rendered and gathered, so that one request brings each set.

import { cp, readdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";

import { readCourse } from "./teach/course.ts";
import { readGallery } from "./teach/gallery.ts";

/** The files under a folder, as sorted relative URLs. */
export async function filesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile() && !entry.name.startsWith("."))
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
    .map((file) => file.replaceAll(path.sep, "/"))
    .sort();
}

const INDEXES = new Map<string, (folder: string) => unknown>([
  ["examples", readGallery],
  ["lessons", readCourse],
]);

/** Writes `index.json`, and copies the files that it does not hold. */
export async function copyContent(from: string, to: string): Promise<void> {
  const readIndex = INDEXES.get(path.basename(from));
  if (!readIndex) throw new Error(`${from} holds neither examples nor lessons`);
  await rm(to, { recursive: true, force: true });
  await cp(from, to, { recursive: true, filter: (file) => !file.endsWith(".md") });
  await writeFile(path.join(to, "index.json"), JSON.stringify(readIndex(from)));
}
