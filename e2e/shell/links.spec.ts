import { readFile } from "node:fs/promises";
import path from "node:path";

import { Playground } from "../support/playground.ts";
import { PROJECT, Server } from "../support/server.ts";
import { expect, test } from "../support/test.ts";
import { clock } from "./programs.ts";

const FIXTURES = path.join(PROJECT, "core/tests/share/fixtures");
const MARKUP = `<img src=x onerror="document.body.remove()"> & "quotes"`;

test("nothing is uploaded until asked, and both links hold the same", async ({
  playground,
  page,
  server,
  visit,
}) => {
  const uploads: string[] = [];
  page.on("request", (request) => {
    if (request.method() !== "GET") uploads.push(request.url());
  });
  await playground.setSource(clock("shared"));
  await playground.openView("Regions");
  await playground.button("Share").click();
  const first = await playground.shownLink("Self-contained link");
  await page.getByLabel("Title").fill(MARKUP);
  await expect.poll(() => playground.shownLink("Self-contained link")).not.toBe(first);
  const titled = await playground.shownLink("Self-contained link");
  await page.getByRole("textbox", { name: "Notes" }).fill(MARKUP);
  await expect.poll(() => playground.shownLink("Self-contained link")).not.toBe(titled);
  const selfContained = await playground.shownLink("Self-contained link");
  await expect(page.getByAltText("QR code of the link")).toBeVisible();
  await playground.expectAccessible();
  expect(uploads).toEqual([]);

  await playground.button("Create a short link").click();
  const short = await playground.shownLink("Short link");
  expect(uploads).toEqual([`${server.url}api/shares`]);

  for (const link of [selfContained, short]) {
    const reader = await visit(link);
    expect(await reader.source()).toBe(clock("shared"));
    await expect(reader.page).toHaveTitle(`${MARKUP} · Sπ Playground`);
    await expect(reader.page.locator(".notes p")).toHaveText(MARKUP);
    await expect(reader.page.getByRole("tab", { selected: true })).toHaveText("Regions");
  }
});

test("a link of format 1 opens, and is shared again unchanged", async ({ server, visit }) => {
  const fragment = await readFile(path.join(FIXTURES, "version-1.fragment"), "utf8");
  const document: unknown = JSON.parse(
    await readFile(path.join(FIXTURES, "version-1.json"), "utf8"),
  );
  const reader = await visit(`${server.url}#${fragment.trim()}`);
  await reader.button("Share").click();
  await reader.button("Create a short link").click();
  const link = await reader.shownLink("Short link");
  const stored = await fetch(link.replace("/s/", "/api/shares/"));
  expect(await stored.json()).toEqual(document);
});

test("links and drafts never replace each other", async ({ playground, page, server }) => {
  await playground.setSource(clock("my draft"));
  const link = `${server.url}s/${await server.share({ source: clock("the link"), title: "Theirs" })}`;
  await playground.goto(link);
  expect(await playground.source()).toBe(clock("the link"));
  await playground.goto(server.url);
  expect(await playground.source()).toBe(clock("my draft"));

  await playground.goto(link);
  const movedOn = page.getByText("The program has moved on from its link");
  await expect(movedOn).toBeHidden();
  await playground.setSource(clock("my variant"));
  await expect(movedOn).toBeVisible();
  await expect(page).toHaveURL(server.url);

  await playground.button("Back to the link").click();
  await expect(playground.editor).toContainText("// the link");
  await expect(page).toHaveURL(link);
  await expect(movedOn).toBeHidden();

  const drafts = await page.evaluate(() => JSON.stringify(localStorage));
  expect(drafts).toContain("// my draft");
  expect(drafts).toContain("// my variant");
});

test("a link pasted into an open tab is followed", async ({ playground, page, server }) => {
  const fragment = await readFile(path.join(FIXTURES, "version-1.fragment"), "utf8");
  await page.goto(`${server.url}#${fragment.trim()}`);
  await expect(playground.editor).toContainText("Echoes each question");
});

test("a link that cannot be opened says why, and shows no draft", async ({
  playground,
  page,
  server,
}) => {
  await playground.setSource(clock("my draft"));
  const broken = {
    "s/unknown": /Nothing is stored/,
    "#spi=eNqrVipO": /damaged/,
    "c/unknown": /Nothing is stored/,
  };
  for (const [address, cause] of Object.entries(broken)) {
    await playground.goto(server.url + address);
    await expect(page.getByRole("alert")).toContainText(cause);
    await expect(playground.editor).not.toContainText("my draft");
  }
});

test("a failed save keeps the work and offers the other link", async ({
  playground,
  page,
  server,
  visit,
}) => {
  await playground.setSource(clock("precious"));
  await playground.button("Share").click();
  const link = await playground.shownLink("Self-contained link");
  await server.stop();
  await playground.button("Create a short link").click();
  await expect(page.getByRole("alert")).toContainText("The server cannot be reached.");
  expect(await playground.shownLink("Self-contained link")).toBe(link);

  await server.start();
  expect(await (await visit(link)).source()).toBe(clock("precious"));
  await playground.button("Create a short link").click();
  expect(await playground.shownLink("Short link")).toContain("/s/");
});

test("the server's reason for refusing a save is shown", async ({ page }) => {
  const server = await Server.create(["--max-share-size", "1KiB"]);
  try {
    const playground = new Playground(page);
    await playground.goto(server.url);
    await playground.setSource(clock("long ".repeat(400)));
    await playground.button("Share").click();
    await playground.button("Create a short link").click();
    await expect(page.getByRole("alert")).toContainText("the limit is 1.0 KiB");
  } finally {
    await server.dispose();
  }
});
