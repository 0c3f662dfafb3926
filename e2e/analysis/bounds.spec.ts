import type { Locator } from "@playwright/test";

import { expect, test } from "../support/test.ts";
import { EXAMPLE_3, SERVER, SPIN, UNANNOTATED } from "./programs.ts";
import { finding, study } from "./study.ts";

/** The heights of a curve's points, in thousandths of its plot. */
async function heights(plot: Locator, curve: "measured" | "certified"): Promise<number[]> {
  const points = (await plot.locator(`polyline.${curve}`).getAttribute("points")) ?? "";
  return [...points.matchAll(/,(\d+)/g)].map(([, y]) => 1000 - Number(y));
}

test("plots runs under the certified curves, and derives them", async ({ playground }) => {
  await study(playground, SERVER, "Bounds");
  const { view } = playground;
  await expect(view.locator(".bound .formula")).toHaveText([/^size ≤ .*d/, /^steps ≤ .*d/]);
  await expect(view.locator(".derived.first")).toHaveText([/^requests/, /^replies/, /^Server/, /^Handle/, /^The program/]);
  for (const name of ["Size against instant", "Steps against instant", "Size against d", "Steps against d"]) {
    const plot = view.getByRole("img", { name });
    const [measured, bound] = [await heights(plot, "measured"), await heights(plot, "certified")];
    expect(measured.length).toBeGreaterThan(8);
    expect(Math.max(...measured)).toBeLessThanOrEqual(Math.max(...bound));
  }

  await playground.button("Vary the inputs").click();
  await expect(view).toContainText("with the inputs made larger");
  await playground.button("128").click();
  await expect(view.getByRole("img", { name: "Size against instant, up to 127" })).toBeVisible();
  await playground.button("Log").click();
  await expect(view.getByText("log scale")).toHaveCount(4);
});

test("plots the growth of Example 3, with the evidence", async ({ playground }) => {
  await study(playground, EXAMPLE_3, "Bounds");
  await expect(finding(playground)).toContainText("No bound is certified.");
  await expect(playground.view.locator(".evidence")).toContainText("A run keeps growing.");
  const plot = playground.view.getByRole("img", { name: "Size against instant" });
  const sizes = await heights(plot, "measured");
  expect(sizes).toHaveLength(32);
  expect(new Set(sizes).size).toBe(32);
  expect(sizes).toEqual([...sizes].sort((one, other) => one - other));
  expect(await heights(plot, "certified")).toEqual([]);
});

test("says why there is nothing to plot", async ({ playground }) => {
  await study(playground, SPIN, "Bounds");
  await expect(playground.view.locator(".evidence")).toContainText("A run repeats a call.");
  await expect(playground.view).toContainText("The run stops.");
  await playground.setSource(UNANNOTATED);
  await expect(playground.view).toContainText(/There is no run to measure.*main/);
});
