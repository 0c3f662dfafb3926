import { ADDER, COURIER, LIFE } from "./programs.ts";
import { expect, test } from "./run-view.ts";

test("rows are grouped and coloured by region", async ({ run, page }) => {
  await run.load(ADDER);
  const groups = run.root.locator(".timeline tbody");
  await expect(groups.locator(".region-badge")).toHaveText(["given", "shown"]);
  await expect(groups.nth(0).locator(".timeline-signal")).toHaveText(["add", "pass", "bell"]);
  await expect(groups.nth(1).locator(".timeline-signal")).toHaveText(["total", "other", "echo"]);
  const colours = await groups
    .locator(".timeline-signal")
    .evaluateAll((names) => names.map((name) => getComputedStyle(name).color));
  expect(colours.map((colour) => colours.indexOf(colour))).toEqual([0, 0, 0, 3, 3, 3]);

  await groups.getByRole("button", { name: /^total: carries nat/ }).click();
  await expect(page.locator(".mark-picked").first()).toContainText("total");
});

test("a fresh signal appears, passes to another thread, and retires", async ({ run }) => {
  await run.load(COURIER);
  const row = run.root.locator('.timeline [data-signal^="secret"]');
  const picture = run.root.getByRole("region", { name: "Who holds which signal" });
  await expect(row).toHaveCount(0);

  await run.press("Next instant");
  await expect(row.locator(".alive")).toHaveCount(1);
  await expect(picture).toContainText("Send holds secret#1, post");
  await expect(picture).toContainText("Receiver holds post");
  await expect(picture.locator("path")).toHaveCount(3);

  await run.press("Next instant");
  await expect(picture).toContainText(/Keep holds secret/);
  await expect(picture.locator("path.gained")).toHaveCount(1);

  await run.press("Next instant", 3);
  await expect(row.locator(".alive")).toHaveCount(4);
  await expect(row.locator(".retires")).toHaveAttribute("data-instant", "3");
  await expect(picture).toContainText("No thread holds a signal.");
});

test("Life is drawn as a grid, on which a blinker turns", async ({ run }) => {
  await run.load(LIFE);
  const board = run.root.getByRole("img", { name: "board as a grid" });
  await run.press("Next instant");
  await expect(board.locator("path")).toHaveAttribute("d", "M1 1h0M2 1h0M3 1h0");
  await run.press("Next instant");
  await expect(board.locator("path")).toHaveAttribute("d", "M2 0h0M2 1h0M2 2h0");

  const { width = 0, height = 0 } = (await board.boundingBox()) ?? {};
  await board.click({ position: { x: width * 0.1, y: height * 0.9 } });
  await expect(board.locator("path")).toHaveAttribute("d", "M2 0h0M2 1h0M2 2h0M0 4h0");

  await run.press("Draw c");
  await expect(run.root.getByRole("img", { name: "c as a grid" })).toBeVisible();
});

test("many threads come in pages, and many signals on request", async ({ run }) => {
  await run.load(`thread Hold(s: sig(unit), n) = pause.Hold(s, n)
    main = for i in 0..30 { new s { Hold(s, i) } }`);
  await expect(run.threads).toHaveCount(20);
  await run.press("Later threads");
  await expect(run.threads).toHaveCount(10);
  await expect(run.threads.last()).toContainText("n = 29");

  await run.press("Show more signals");
  await expect(run.root.locator(".timeline [data-signal]")).toHaveCount(30);
});
