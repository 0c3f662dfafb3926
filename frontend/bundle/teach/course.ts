// Reads the lessons, one from each folder, and the syntax reference.

import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

import { headingOf, paragraphOf, type Program, readBlocks, render } from "./markdown.ts";

interface Course {
  lessons: Lesson[];
  /** The HTML of each section. */
  reference: string[];
}

interface Lesson {
  id: string;
  title: string;
  summary: string;
  html: string;
  programs: Program[];
  /** As they are written: the core reads them. */
  exercise_files: { name: string; text: string }[];
}

export function readCourse(folder: string): Course {
  const names = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name);
  const reference = path.join(folder, "reference.md");
  return {
    lessons: inOrder(names).map((name) => readLesson(path.join(folder, name))),
    reference: render(reference, readBlocks(reference)).html.split(/(?=<h3>)/),
  };
}

function readLesson(folder: string): Lesson {
  const file = path.join(folder, "lesson.md");
  const [heading, lead, ...blocks] = readBlocks(file);
  const [title, summary] = [headingOf(heading, 1), paragraphOf(lead)];
  const { html, programs } = render(file, blocks);
  if (title === undefined || summary === undefined || programs.length === 0) {
    throw new Error(`${file}: a lesson needs a "# Title", a summary, and a link to a program`);
  }
  const exercises = readdirSync(folder).filter((name) => /^exercise.*\.md$/.test(name));
  return {
    id: path.basename(folder).replace(/^\d+-/, ""),
    title,
    summary,
    html,
    programs,
    exercise_files: inOrder(exercises).map((name) => ({
      name: `${path.basename(folder)}/${name}`,
      text: readFileSync(path.join(folder, name), "utf8"),
    })),
  };
}

function inOrder(names: string[]): string[] {
  return names.sort(new Intl.Collator("en", { numeric: true }).compare);
}
