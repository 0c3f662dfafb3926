import type { Locator } from "@playwright/test";

import { DOOR, LIFE, LISTING, RACE, SPIN } from "./programs.ts";
import { expect, RunView, test } from "./run-view.ts";

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 1440],
  ["light", 390],
  ["dark", 390],
] as const) {
  test.describe(`${colorScheme} at ${width} px`, () => {
    test.use({ colorScheme, viewport: { width, height: 900 } });

    test("every part of the view is accessible", async ({ run, page, playground }) => {
      test.slow();
      const expectUsable = async () => {
        await playground.expectAccessible();
        expect(await playground.view.evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
      };
      await run.press("Next instant", 4);
      await run.press("Previous instant");
      await run.press("Explore");
      await expect(run.root.locator(".run-outcome")).toHaveCount(2);
      await expectUsable();

      await run.cell("ask", 2).click();
      await run.emit("1");
      await expectUsable();
      await page.keyboard.press("Escape");

      await run.press("Reset");
      await run.load(DOOR);
      await run.enter("Step", 3);
      await run.press("Run settings");
      await expectUsable();
      await run.enter("Budget of steps for an instant", 10_000);
      await page.keyboard.press("Escape");

      await run.load(LIFE);
      await expectUsable();
      await run.load(SPIN);
      await run.press("Next instant", 2);
      await expect(run.rule).toHaveText("Failure");
      await expectUsable();
      await run.load("main = Missing()");
      await expectUsable();
    });
  });
}

test("inputs, choices and outcomes need only the keyboard", async ({ run, page, playground }) => {
  const reach = async (control: Locator) => {
    await playground.view.focus();
    for (let presses = 0; presses < 60; presses++) {
      if (await control.evaluate((it) => it === document.activeElement)) break;
      await page.keyboard.press("Tab");
    }
    await expect(control).toBeFocused();
    await page.keyboard.press("Enter");
    await run.settled();
  };
  await run.load(LISTING);
  await reach(playground.button("Give input"));
  await expect(run.dialog.getByLabel("Value")).toBeFocused();
  await page.keyboard.type("4\n");
  await expect(run.dialog).toBeHidden();
  await reach(playground.button("Next instant"));
  await reach(playground.button("Swap items 3 and 4 of !item"));
  await expect(run.step.locator(".run-item")).toHaveText(["1", "2", "4", "3"]);
  await expect(playground.button("Swap items 3 and 4 of !item")).toBeFocused();

  await reach(playground.button("Reset"));
  await run.load(RACE);
  await reach(playground.button("Move thread 3"));
  await expect(run.step).toContainText("Offer(2)");
  await reach(playground.button("Explore"));
  await reach(playground.button("Replay outcome 2"));
  await run.expectAt(0, "end");
});

test("an embed can be stepped", async ({ server, visit }) => {
  const share = await server.share({ source: LISTING });
  const embed = await visit(new URL(`embed/${share}`, server.url).href);
  await embed.page.setViewportSize({ width: 720, height: 480 });
  const run = new RunView(embed);
  await run.press("Next instant", 2);
  await expect(run.values("listed", 1)).toHaveText(["[1, 2, 3]"]);
  await embed.expectAccessible();
});
