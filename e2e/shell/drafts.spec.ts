import { readFile } from "node:fs/promises";

import { Playground } from "../support/playground.ts";
import { expect, test } from "../support/test.ts";
import { clock } from "./programs.ts";

async function chooseInMenu({ page }: Playground, name: string | RegExp): Promise<void> {
  await page.locator('[popovertarget="drafts-menu"]').click();
  await page.locator("#drafts-menu").getByRole("button", { name }).click();
}

async function rename(playground: Playground, name: string): Promise<void> {
  await chooseInMenu(playground, "Rename");
  await playground.page.getByLabel("Name", { exact: true }).fill(name);
  await playground.page.keyboard.press("Enter");
}

test("several named drafts are saved as they are typed", async ({ playground, page }) => {
  await playground.setSource(clock("first"));
  await rename(playground, "First <b>");
  await chooseInMenu(playground, "New draft");
  await playground.setSource(clock("second"));
  await page.reload();
  await expect(playground.editor).toContainText("// second");

  await chooseInMenu(playground, /^First <b>/);
  expect(await playground.source()).toBe(clock("first"));

  page.once("dialog", (dialog) => void dialog.accept());
  await chooseInMenu(playground, "Delete Untitled");
  await expect(page.locator(".draft")).toHaveCount(1);
  await playground.expectAccessible();
});

test("two tabs on one draft both keep their work", async ({ playground, context, server }) => {
  await playground.setSource(clock("common"));
  const other = new Playground(await context.newPage());
  await other.goto(server.url);
  expect(await other.source()).toBe(clock("common"));

  await playground.setSource(clock("left"));
  await expect(other.page.getByText("Another tab has changed this draft.")).toBeVisible();
  await other.setSource(clock("right"));
  await expect(other.button("Server (copy)")).toBeVisible();

  await playground.page.reload();
  await other.page.reload();
  await expect(playground.editor).toContainText("// left");
  await expect(other.editor).toContainText("// right");
});

test("a tab can take up what another saved", async ({ playground, context, server }) => {
  await playground.setSource(clock("common"));
  const other = new Playground(await context.newPage());
  await other.goto(server.url);
  await playground.setSource(clock("newer"));
  await other.button("Load that version").click();
  expect(await other.source()).toBe(clock("newer"));
});

test("a draft of format 1 opens, and unreadable ones are left alone", async ({ page, server }) => {
  const draft = await readFile(new URL("fixtures/draft-version-1.json", import.meta.url), "utf8");
  const stored = {
    "spi.draft.old": draft,
    "spi.draft.newer": draft.replace('"version": 1', '"version": 2').replace("1790", "1990"),
    "spi.draft.broken": "{",
  };
  await page.addInitScript((items) => Object.assign(localStorage, items), stored);
  const playground = new Playground(page);
  await playground.goto(server.url);
  await expect(playground.editor).toContainText("A draft in format 1.");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Regions");

  await playground.setSource(clock("edited"));
  const now = await page.evaluate(() => Object.fromEntries(Object.entries(localStorage)));
  expect(now).toEqual({ ...stored, "spi.draft.old": expect.stringContaining("// edited") });
});

test("full storage is reported, and the work stays", async ({ playground, page }) => {
  await page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
  await playground.setSource(clock("precious"));
  await expect(page.getByRole("alert")).toContainText("storage is full");

  page.once("dialog", (dialog) => void dialog.dismiss());
  await chooseInMenu(playground, "New draft");
  expect(await playground.source()).toBe(clock("precious"));

  await page.evaluate(() => {
    localStorage.clear();
  });
  await playground.editor.press("Space");
  await expect(page.locator(".save-state")).toHaveText("Saved");
});

test("files open in any encoding, and download", async ({ playground, page }) => {
  const source = clock("café");
  const encodings = {
    "utf-16": Buffer.from(`\uFEFF${source.replaceAll("\n", "\r\n")}`, "utf16le"),
    "latin-1": Buffer.from(source, "latin1"),
  };
  const open = async (name: string, buffer: Buffer) => {
    const chooser = page.waitForEvent("filechooser");
    await playground.button("Open a file").click();
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer });
  };
  for (const [name, buffer] of Object.entries(encodings)) {
    await open(`${name}.spi`, buffer);
    await expect(playground.button(name)).toBeVisible();
    expect(await playground.source()).toBe(source);
  }

  await open("picture.spi", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13]));
  await expect(page.getByText("Could not open picture.spi: this file is not text")).toBeVisible();

  const started = page.waitForEvent("download");
  await playground.button("Download").click();
  const download = await started;
  expect(download.suggestedFilename()).toBe("latin-1.spi");
  expect(await readFile(await download.path(), "utf8")).toBe(source);
});
