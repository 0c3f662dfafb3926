// Reads `gallery.md`: a `#` heading for each group, and under it `## [Title](file.spi)` and a point.

import path from "node:path";

import { headingOf, paragraphOf, type Program, readBlocks, readProgram } from "./markdown.ts";

interface Group {
  title: string;
  examples: Example[];
}

interface Example {
  id: string;
  title: string;
  point: string;
  /** What a search looks through: in lower case, with accents and without. */
  words: string;
  program: Program;
}

export function readGallery(folder: string): Group[] {
  const file = path.join(folder, "gallery.md");
  const blocks = readBlocks(file);
  const groups: Group[] = [];
  for (let block = blocks.shift(); block; block = blocks.shift()) {
    const groupTitle = headingOf(block, 1);
    if (groupTitle !== undefined) {
      groups.push({ title: groupTitle, examples: [] });
      continue;
    }
    const [, title, link] = /^\[(.+)\]\((.+)\)$/.exec(headingOf(block, 2) ?? "") ?? [];
    const point = paragraphOf(blocks.shift());
    const group = groups.at(-1);
    if (title === undefined || link === undefined || point === undefined || !group) {
      throw new Error(`${file}: expected "## [Title](file.spi)" and a paragraph at "${block.raw}"`);
    }
    const id = link.replace(/\.spi.*/, "");
    const text = `${id} ${title} ${point}`.toLowerCase();
    const words = `${text} ${text.normalize("NFD").replace(/\p{M}/gu, "")}`;
    group.examples.push({ id, title, point, words, program: readProgram(file, link) });
  }
  return groups;
}
