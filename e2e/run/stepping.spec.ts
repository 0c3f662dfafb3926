import { CLOCK, EVERY_RULE } from "./programs.ts";
import { expect, test } from "./run-view.ts";

test("the page opens on the server, which answers 42", async ({ run }) => {
  await expect(run.threads).toContainText(["Server(ask)"]);
  await expect(run.values("ask", 0)).toHaveText(["req(answer, 21)"]);
  await expect(run.values("answer", 1)).toHaveCount(0);
  await run.press("Next instant", 2);
  await expect(run.values("answer", 1)).toHaveText(["42"]);
  await run.press("Reset");
  await run.expectAt(0, 0);
});

test("each step names its rule, marks its place and shows what changed", async ({ run, page }) => {
  await run.load(EVERY_RULE);
  await expect(run.rule).toHaveText("Start of the instant");
  const steps = [
    ["Call", "Serve", "replaced by its body"],
    ["Reception", "present ask(x)", "ask → 4"],
    ["Pattern matching", "match x", "takes the arm n"],
    ["Conditional", "if n < 9", "takes the branch emit answer(n + 1)"],
    ["Emission", "emit answer(n + 1)", "answer ← 5"],
  ] as const;
  const marked = async () => (await page.locator(".mark-step").allTextContents()).join("");
  for (const [rule, place, change] of steps) {
    await run.press("Step");
    await expect(run.rule).toHaveText(rule);
    await expect(run.step).toContainText(change);
    await expect.poll(marked).toContain(place);
  }
  await expect(run.values("answer", 0)).toHaveText(["5"]);

  await run.press("Step back");
  await expect(run.rule).toHaveText("Conditional");
  await expect(run.values("answer", 0)).toHaveCount(0);
  await expect(run.threads).toContainText([/n = 4/]);

  await run.press("Step", 2);
  await expect(run.rule).toHaveText("End of the instant");
  await run.expectAt(0, "end");
});

test("buttons, fields and the scrubber go forward and back", async ({ run }) => {
  await run.load(CLOCK);
  await run.press("Next instant", 3);
  await run.expectAt(2, "end");
  await run.press("Previous instant");
  await run.expectAt(1, "end");
  await run.enter("Step", 1);
  await run.expectAt(1, 1);

  await run.enter("Instant", 10_000);
  await run.expectAt(10_000, "end");
  await run.root.getByRole("slider").fill("4321");
  await run.expectAt(4321, "end");
  await expect(run.values("time", 4321)).toHaveText(["4321"]);
  await expect(run.cell("time", 4321)).toBeInViewport();
  await run.press("Go to instant 4320");
  await run.expectAt(4320, "end");

  await run.enter("Instant", -1);
  await expect(run.page.locator(".toast")).toContainText("Instant must be a whole number");
  await run.expectAt(4320, "end");
});

test("keys move the run, but not while typing", async ({ run, page, playground }) => {
  await playground.view.focus();
  const moves = [
    ["ArrowRight", 0, 1],
    ["ArrowLeft", 0, 0],
    ["Shift+ArrowRight", 0, "end"],
    [">", 1, "end"],
    ["Shift+ArrowLeft", 0, "end"],
    [".", 1, 0],
    ["Home", 0, 0],
  ] as const;
  for (const [key, instant, step] of moves) {
    await page.keyboard.press(key);
    await run.expectAt(instant, step);
  }
  await page.keyboard.press("Space");
  await expect(playground.button("Pause")).toBeVisible();
  await page.keyboard.press("Home");
  await expect(playground.button("Play")).toBeVisible();

  await playground.editor.press("ArrowRight");
  await run.expectAt(0, 0);
});

test("play goes by instants or by steps, at the chosen speed", async ({ run, page, playground }) => {
  await run.load(CLOCK);
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(600_000);
  const speed = run.root.getByRole("combobox", { name: "Speed" });
  await speed.selectOption("10 instants/s");
  await playground.button("Play").click();
  await run.expectAt(0, "end");
  await page.clock.runFor(200);
  await run.expectAt(2, "end");

  await speed.selectOption("1 step/s");
  await run.expectAt(3, 0);
  await page.clock.runFor(1500);
  await run.expectAt(3, 1);

  await playground.button("Pause").click();
  await page.clock.runFor(5000);
  await run.expectAt(3, 1);
});

test("the strip steps the same run under another tab", async ({ run, playground }) => {
  await run.press("Next instant");
  await playground.openView("Regions");
  await expect(run.root).toContainText("Instant 0, end");
  await run.press("Step", 2);
  await expect(run.rule).toHaveText("Call");
  await playground.openView("Run");
  await run.expectAt(1, 1);
});
