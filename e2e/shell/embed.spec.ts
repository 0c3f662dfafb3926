import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";

import { hostFolder } from "../support/static-host.ts";
import { expect, test } from "../support/test.ts";
import { clock } from "./programs.ts";

test("the dialog's iframes can be stepped in another site's page", async ({
  playground,
  page,
  context,
}) => {
  await playground.button("Share").click();
  const selfContained = await playground.shownLink("Embed in a page");
  await page.getByLabel("Title").fill('A "quoted" <title>');
  await playground.button("Create a short link").click();
  const link = await playground.shownLink("Short link");
  const stored = await playground.shownLink("Embed in a page");

  const folder = test.info().outputPath("course");
  await mkdir(folder, { recursive: true });
  await writeFile(path.join(folder, "index.html"), selfContained + stored);
  const host = await hostFolder(folder);
  try {
    const course = await context.newPage();
    await course.goto(host.url);
    for (const title of ["Server", 'A "quoted" <title>']) {
      const embed = course.getByTitle(title, { exact: true }).contentFrame();
      await expect(embed.getByRole("heading", { level: 1 })).toHaveText(title);
      await expect(embed.locator(".verdict")).toHaveAttribute("data-verdict", "certified");
      await embed.getByRole("button", { name: "Next instant" }).click();
      await embed.getByRole("button", { name: "Next instant" }).click();
      await expect(embed.locator('[data-signal="answer"]').first()).toContainText("42");
    }
    const open = course.locator("iframe").last().contentFrame().getByRole("link", { name: "Open" });
    await expect(open).toHaveAttribute("href", link);
  } finally {
    host.close();
  }
});

test("an embed is read-only, accessible, and stores nothing", async ({ server, visit }) => {
  const embed = await visit(`${server.url}embed/${await server.share({ source: clock("slide") })}`);
  await embed.editor.press("x");
  expect(await embed.source()).toBe(clock("slide"));
  for (const width of [390, 800]) {
    await embed.page.setViewportSize({ width, height: 480 });
    await embed.expectAccessible();
  }
  expect(await embed.page.evaluate(() => localStorage.length)).toBe(0);
});
