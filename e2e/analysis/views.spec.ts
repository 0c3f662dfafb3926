// What holds of all four views.

import { expect, test } from "../support/test.ts";
import { EXAMPLE_3, ODD_NAMES, SERVER } from "./programs.ts";
import { ANALYSIS_VIEWS, expectMarkedInSource, node, settled, study } from "./study.ts";

test("a pick shows in the source and in the other views", async ({ playground }) => {
  await study(playground, SERVER, "Call graph");
  const { view } = playground;
  await node(playground, "Server(s)").click();
  await expectMarkedInSource(playground, "Server");
  await playground.openView("Constraints");
  await expect(view.locator(".entry[data-marked] .formula")).toHaveText([/^Server/, /^Server/]);
  await playground.openView("Bounds");
  await expect(view.locator("[aria-pressed=true].pickable")).toHaveText("Server");

  await playground.openView("Regions");
  await expect(view.locator(".node[data-marked]")).toContainText("replies");
  await view.locator(".arrow-label", { hasText: "any size" }).click();
  await playground.openView("Call graph");
  await expect(view.locator(".arrow-label[data-marked]")).toContainText(["reads y1"]);
});

test("the keyboard alone reaches and picks a thread", async ({ playground, page }) => {
  await playground.setSource(SERVER);
  await page.getByRole("tab", { name: "Run" }).press("ArrowRight");
  const handle = node(playground, "Handle(s, l)");
  await expect(handle).toBeVisible();
  for (let presses = 0; presses < 8; presses++) {
    if (await handle.evaluate((element) => element === document.activeElement)) break;
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  await expect(handle).toHaveAttribute("aria-pressed", "true");
  await expectMarkedInSource(playground, "Handle");
});

test("the views hold still through a typing error", async ({ playground }) => {
  await study(playground, ODD_NAMES, "Call graph");
  await playground.setSource(`${ODD_NAMES} |`);
  await expect(playground.view).toContainText("This is its last version that had none.");
  await expect(node(playground, "Écoute'(s)")).toBeVisible();
});

test("each view says why it is empty", async ({ server, visit }) => {
  const playground = await visit(`${server.url}s/${await server.share({ source: "thread A(" })}`);
  for (const view of ANALYSIS_VIEWS) {
    await playground.openView(view);
    await expect(playground.view).toContainText("The analysis needs a valid program.");
  }
  await playground.setSource("fun one() = 1");
  const reasons = ["no threads", "no regions", "no inequality", "no run to measure"];
  for (const [position, view] of ANALYSIS_VIEWS.entries()) {
    await playground.openView(view);
    await expect(playground.view).toContainText(reasons[position] ?? "");
  }
});

for (const [colorScheme, width, source] of [
  ["light", 1440, SERVER],
  ["dark", 1440, EXAMPLE_3],
  ["light", 390, EXAMPLE_3],
  ["dark", 390, SERVER],
] as const) {
  test(`the views are accessible, ${colorScheme} at ${String(width)} px`, async ({ playground, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    await study(playground, source, "Call graph");
    await playground.view.locator("button.node").first().click();
    for (const view of ANALYSIS_VIEWS) {
      await playground.openView(view);
      await settled(playground);
      await playground.expectAccessible();
      expect(await playground.view.evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
    }
  });
}
