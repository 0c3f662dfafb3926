import type { Page, Worker } from "@playwright/test";

import { Playground } from "../support/playground.ts";
import { expect, test } from "../support/test.ts";
import { clock } from "./programs.ts";

async function analysisWorker(page: Page): Promise<Worker> {
  for (const worker of page.workers()) {
    if ((await worker.evaluate("self.name")) === "analysis") return worker;
  }
  throw new Error("the page has no analysis worker");
}

test("a check that never ends leaves the page usable, and an edit cancels it", async ({
  playground,
  page,
}) => {
  const worker = await analysisWorker(page);
  await worker.evaluate("self.postMessage = () => { console.log('stuck'); for (;;); }; 0");
  const stuck = page.waitForEvent("console", (message) => message.text() === "stuck");
  await playground.editor.press("Space");
  await stuck;
  await playground.openView("Regions");
  await expect(playground.verdict).toHaveAttribute("data-verdict", "checking");

  const ended = worker.waitForEvent("close");
  await playground.setSource("main = Missing()");
  await playground.expectVerdict("invalid");
  await ended;
});

test("a worker that dies in a check is replaced, and the check is done again", async ({
  playground,
  page,
}) => {
  const worker = await analysisWorker(page);
  await worker.evaluate("self.postMessage = () => self.close(); 0");
  await playground.setSource("main = Missing()");
  await playground.expectVerdict("invalid");
});

test("nothing is lost when every worker dies", async ({ playground, page }) => {
  await playground.setSource(clock("alive"));
  for (const worker of page.workers()) {
    await Promise.all([
      worker.waitForEvent("close"),
      worker.evaluate("setTimeout(() => self.close(), 100)"),
    ]);
  }
  expect(await playground.source()).toBe(clock("alive"));
  await playground.setSource("main = Missing()");
  await playground.expectVerdict("invalid");
});

test.describe("with no stored copy of the site", () => {
  test.use({ serviceWorkers: "block" });

  test("the page computes nothing without the core, and recovers when it comes", async ({
    page,
    server,
  }) => {
    await page.route("**/worker-*.wasm", (route) => route.abort());
    const playground = new Playground(page);
    await playground.goto(server.url);
    await expect(playground.verdict).toContainText("No verdict");
    await expect(playground.problems).toContainText("could not be loaded");

    await page.unrouteAll();
    await playground.button("Check again").click();
    await playground.expectVerdict("certified");
  });

  test("the first screen needs no later part, and a view recovers when its part comes", async ({
    page,
    server,
  }) => {
    await page.route("**/split_*.wasm", (route) => route.abort());
    const playground = new Playground(page);
    await playground.goto(server.url);
    await playground.expectVerdict("certified");
    await expect(playground.view).toContainText("Instant 0 begins");
    await playground.openView("Call graph");
    await expect(playground.view).toContainText("This part of the page could not be loaded.");

    await page.unrouteAll();
    await page.route("**/split_jobs-*.wasm", (route) => route.abort());
    await playground.button("Try again").click();
    await expect(playground.view).toContainText("a part of the page could not be loaded");

    await page.unrouteAll();
    await playground.setSource(clock("recovered"));
    await expect(playground.view.locator(".node").first()).toBeVisible();
  });
});

test("a fault in drawing leaves the program on the page and in its draft", async ({
  playground,
  page,
  faults,
}) => {
  await playground.setSource(clock("survivor"));
  await page.evaluate(() => {
    const fail = () => {
      Reflect.deleteProperty(document, "createElement");
      throw new Error("cannot draw");
    };
    addEventListener("click", () => Reflect.set(document, "createElement", fail), {
      capture: true,
      once: true,
    });
  });
  await playground.openView("Regions");
  await expect(page.getByRole("alert")).toContainText("Your program is still in the editor.");
  expect(await playground.source()).toBe(clock("survivor"));

  await Promise.all([page.waitForEvent("load"), playground.button("Reload").click()]);
  await expect(playground.editor).toContainText("// survivor");
  expect(faults.splice(0).join()).toMatch(/unreachable|cannot draw/);
});
