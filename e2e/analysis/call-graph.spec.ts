import type { Locator } from "@playwright/test";

import { expect, test } from "../support/test.ts";
import { manyThreads, READS_FOR_EVER, SERVER, SPIN } from "./programs.ts";
import { expectMarkedInSource, finding, node, study } from "./study.ts";

async function frameOf(element: Locator) {
  const frame = await element.boundingBox();
  if (!frame) throw new Error("the element is not drawn");
  return frame;
}

test("shows the calls by cycle and within an instant", async ({ playground }) => {
  await study(playground, SERVER, "Call graph");
  const { view } = playground;
  await expect(finding(playground)).toContainText("Each cycle reads once.");
  await expect(node(playground, "Server(s)")).toContainText("reset · rank 0");
  await expect(node(playground, "Handle(s, l)")).toContainText("rank 1");
  await expect(node(playground, "O")).toBeVisible();
  await expect(view.locator(".arrow-label")).toHaveText([
    /reads y1.*Server calls Handle after reading y1/,
    /Handle calls Handle/,
    /then Server.*Handle ends its cycle/,
  ]);
  await expect(view.getByRole("button", { name: /y1 !s in Server/ })).toBeVisible();

  await playground.button("Within an instant").click();
  await expect(node(playground, "Handle(s, l)")).toContainText("rank 1 · lex(l)");
  await expect(view.getByRole("button", { name: "Handle calls Server." })).toHaveCount(1);
  await expect(node(playground, "O")).toHaveCount(0);
});

test("marks the offending loop, in the graph that has it", async ({ playground }) => {
  await study(playground, SPIN, "Call graph");
  await expect(playground.button("Within an instant")).toHaveAttribute("aria-pressed", "true");
  await expect(finding(playground)).toContainText("An instant may not end.");
  await expect(playground.view.locator("svg .offending")).not.toHaveCount(0);

  await playground.setSource(READS_FOR_EVER);
  await playground.button("By cycle").click();
  await expect(finding(playground)).toContainText("A loop reads again and again.");
  await playground.view.getByRole("button", { name: /reads y1.*on an offending loop/ }).click();
  await expectMarkedInSource(playground, "Poll()");
});

test("lights up the thread that runs", async ({ playground }) => {
  await study(playground, SERVER, "Call graph");
  const running = playground.view.locator(".node:has(.running-badge)");
  const step = playground.page.getByRole("button", { name: /^Step( forward)?$/ });
  await step.click();
  await expect(running).toContainText("Server(s)");
  await expect(async () => {
    await step.click();
    await expect(running).toContainText("Handle(s, l)", { timeout: 2000 });
  }).toPass();
});

test("pans and zooms by pointer, wheel, buttons and keys", async ({ playground, page }) => {
  await study(playground, SERVER, "Call graph");
  const server = node(playground, "Server(s)");
  const fitted = await frameOf(server);

  await server.hover();
  await page.mouse.down();
  await page.mouse.move(fitted.x + fitted.width / 2 + 60, fitted.y + fitted.height / 2 + 40, { steps: 4 });
  await page.mouse.up();
  expect((await frameOf(server)).x - fitted.x).toBeCloseTo(60, -1);
  await expect(server).toHaveAttribute("aria-pressed", "false");

  await page.mouse.wheel(0, 120);
  await expect.poll(async () => (await frameOf(server)).width).toBeLessThan(fitted.width);
  await playground.button("Fit the graph").click();
  expect(await frameOf(server)).toEqual(fitted);
  await playground.button("Zoom in").click();
  expect((await frameOf(server)).width).toBeGreaterThan(fitted.width);

  const viewport = playground.view.getByRole("group", { name: /^Graph/ });
  await viewport.press("0");
  await viewport.press("ArrowRight");
  expect((await frameOf(server)).x).toBeLessThan(fitted.x);
  await viewport.press("-");
  expect((await frameOf(server)).width).toBeLessThan(fitted.width);
});

test("draws hundreds of threads, and brings the focused one into sight", async ({ playground }) => {
  await study(playground, manyThreads(300), "Call graph");
  await expect(playground.view.locator("button.node")).toHaveCount(300);
  await node(playground, "T299(s)").focus();
  await expect(node(playground, "T299(s)")).toBeInViewport({ ratio: 0.9 });
  await playground.button("Show more (240 left)").click();
  await expect(playground.view.locator(".note")).toHaveCount(120);
});
