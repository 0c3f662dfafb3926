import type { Page } from "@playwright/test";

import { expect, test } from "../support/test.ts";
import { chooseInLessons, sidePanel, staticFile } from "./teaching.ts";

function typeSize(page: Page): Promise<number> {
  return page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));
}

test("the arrow keys present a collection, in large type and one view at a time", async ({
  server,
  visit,
}) => {
  const items = [
    { title: "One", source: staticFile("examples/clock.spi") },
    { title: "Two", source: staticFile("examples/relay.spi"), view: "regions" },
  ].map(async (document) => ({ share: await server.share(document) }));
  const response = await fetch(`${server.url}api/collections`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ title: "Talk", items: await Promise.all(items) }),
  });
  const talk = await visit(`${server.url}c/${((await response.json()) as { id: string }).id}`);
  const { page } = talk;
  const [title, tab] = [page.locator(".presenter h2"), page.getByRole("tab", { selected: true })];
  const usualSize = await typeSize(page);

  await talk.button("Present").click();
  await expect(title).toHaveText("One");
  await expect(talk.editor).toBeHidden();
  expect(await typeSize(page)).toBeGreaterThan(1.3 * usualSize);
  await page.keyboard.press("ArrowRight");
  await expect(title).toHaveText("Two");
  await expect(tab).toHaveText("Regions");
  await expect(talk.button("Next item")).toBeDisabled();
  await page.keyboard.press("ArrowDown");
  await expect(tab).toHaveText("Constraints");
  await page.keyboard.press("PageUp");
  await expect(title).toHaveText("One");
  await page.keyboard.press("ArrowUp");
  await expect(talk.editor).toBeVisible();
  await expect(talk.view).toBeHidden();

  await talk.editor.press("ArrowRight");
  await page.keyboard.press("Escape");
  await expect(title).toHaveText("One");
  await page.keyboard.press("Escape");
  await expect(talk.button("Present")).toBeFocused();
  await expect(talk.view).toBeVisible();
  expect(await typeSize(page)).toBe(usualSize);
});

test("the course can be presented too, with its text", async ({ playground, page }) => {
  await chooseInLessons(playground, "Instants");
  await playground.button("Present").click();
  await playground.button("Text").click();
  await expect(playground.view).toBeHidden();
  await page.keyboard.press("ArrowRight");
  await expect(sidePanel(playground, "Lesson")).toContainText("Presence and absence");
});
