import { execFileSync } from "node:child_process";
import { readFile, rename, writeFile } from "node:fs/promises";
import path from "node:path";

import type { Page } from "@playwright/test";

import { Playground } from "../support/playground.ts";
import { SITE_FLAGS, SPI_BINARY } from "../support/server.ts";
import { hostFolder } from "../support/static-host.ts";
import { expect, test } from "../support/test.ts";
import { clock } from "./programs.ts";

function exportSite(): string {
  const folder = test.info().outputPath("site");
  execFileSync(SPI_BINARY, ["export-site", folder, ...SITE_FLAGS]);
  return folder;
}

async function untilStored(page: Page): Promise<void> {
  await expect
    .poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state))
    .toBe("activated");
}

/** Gives the page's script another name, as any change to it would. */
async function makeNewRelease(site: string): Promise<void> {
  const read = (file: string) => readFile(path.join(site, file), "utf8");
  const script = /assets\/page-\w+\.js/.exec(await read("index.html"))?.[0] ?? "";
  await rename(path.join(site, script), path.join(site, "assets/page-next.js"));
  for (const file of ["index.html", "sw.js"]) {
    const text = (await read(file))
      .replace(script, "assets/page-next.js")
      .replace(/id: ?"\w{12}"/, 'id: "next"');
    await writeFile(path.join(site, file), text);
  }
}

test("after one visit the playground and its link work with no server", async ({
  page,
  server,
}) => {
  const link = `${server.url}s/${await server.share({ source: clock("lecture") })}`;
  const playground = new Playground(page);
  await playground.goto(link);
  await untilStored(page);
  const isKept = (url: string) => caches.match(url).then(Boolean);
  await expect.poll(() => page.evaluate(isKept, link.replace("/s/", "/api/shares/"))).toBe(true);
  await server.stop();

  await playground.goto(link);
  expect(await playground.source()).toBe(clock("lecture"));
  await playground.goto(server.url);
  await expect(playground.editor).toContainText("Server");
  await playground.setSource(clock("on the train"));
  await playground.expectVerdict("certified");
  await playground.openView("Call graph");
  await expect(playground.view.locator(".node").first()).toBeVisible();
});

test("the exported site works under a sub-path of a plain host", async ({ page, visit }) => {
  const host = await hostFolder(exportSite(), "/courses/2027/spi/", { knowsWasm: false });
  try {
    const playground = new Playground(page);
    await playground.goto(host.url);
    await playground.setSource(clock("static"));
    await playground.button("Share").click();
    const link = await playground.shownLink("Self-contained link");
    expect(link).toContain(`${host.url}#spi=`);
    await expect(playground.button("Create a short link")).toBeHidden();

    const reader = await visit(link);
    expect(await reader.source()).toBe(clock("static"));
    await reader.expectVerdict("certified");
    await reader.openView("Call graph");
    await expect(reader.view.locator(".node").first()).toBeVisible();
  } finally {
    host.close();
  }
});

test("a new release is picked up, and then works offline", async ({ page }) => {
  const site = exportSite();
  const host = await hostFolder(site, "/spi/");
  const playground = new Playground(page);
  try {
    await playground.goto(host.url);
    await untilStored(page);
    await playground.setSource(clock("before the release"));
    await makeNewRelease(site);
    await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
    await expect(page.getByText("A new release of the playground is ready.")).toBeVisible();
  } finally {
    host.close();
  }
  await Promise.all([page.waitForEvent("load"), playground.button("Reload").click()]);
  await expect(page.locator("script")).toHaveAttribute("src", "assets/page-next.js");
  await expect(playground.editor).toContainText("// before the release");
  await playground.expectVerdict("certified");
});
