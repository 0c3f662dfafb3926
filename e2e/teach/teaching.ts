// The parts of the page that the teaching specs work.

import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

import type { Locator } from "@playwright/test";

import type { Playground } from "../support/playground.ts";
import { PROJECT } from "../support/server.ts";
import { expect } from "../support/test.ts";

export function staticFile(name: string): string {
  return readFileSync(path.join(PROJECT, "static", name), "utf8");
}

export function staticNames(folder: string, pattern: RegExp): string[] {
  return readdirSync(path.join(PROJECT, "static", folder)).filter((name) => pattern.test(name));
}

export function sidePanel({ page }: Playground, name: "Lesson" | "Exercise"): Locator {
  return page.getByRole("complementary", { name });
}

export function dialog({ page }: Playground, name: string): Locator {
  return page.getByRole("dialog", { name });
}

export async function chooseInLessons(playground: Playground, entry: string): Promise<void> {
  await playground.button("Lessons").click();
  await playground.page.locator("#lessons").getByRole("button", { name: entry }).click();
}

export async function openExercise(playground: Playground, title: string): Promise<void> {
  await playground.page.getByRole("button", { name: `Exercise: ${title}` }).click();
  await expect(playground.button("Check")).toBeVisible();
  await playground.checked();
}

/** Presses Check, and gives the marks once their summary is as expected. */
export async function check(playground: Playground, summary: "Solved" | "Not yet") {
  await playground.button("Check").click();
  const marks = playground.page.locator(".marks");
  await expect(marks.getByRole("status")).toContainText(summary);
  return marks;
}

export async function edit(playground: Playground, old: string, replacement: string) {
  const source = await playground.source();
  expect(source).toContain(old);
  await playground.setSource(source.replace(old, replacement));
}
