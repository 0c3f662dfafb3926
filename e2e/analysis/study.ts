// Ways to work the analysis views.

import { expect, type Locator } from "@playwright/test";

import type { Playground, VIEWS } from "../support/playground.ts";

export const ANALYSIS_VIEWS = ["Call graph", "Regions", "Constraints", "Bounds"] as const;

export async function settled(playground: Playground): Promise<void> {
  await expect(playground.view.locator("[aria-busy=true], .icon-loader-circle")).toHaveCount(0);
}

export async function study(
  playground: Playground,
  source: string,
  view: (typeof VIEWS)[number],
): Promise<void> {
  await playground.setSource(source);
  await playground.openView(view);
  await settled(playground);
}

export function node(playground: Playground, title: string): Locator {
  return playground.view.locator(".node", { has: playground.page.getByText(title, { exact: true }) });
}

export function finding(playground: Playground): Locator {
  return playground.view.locator(".finding").first();
}

export async function expectMarkedInSource(playground: Playground, text: string): Promise<void> {
  const marked = async () => (await playground.editor.locator(".mark-picked").allTextContents()).join("");
  await expect.poll(marked).toContain(text);
}
