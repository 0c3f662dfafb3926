import { ADDER, CLOCK, SPIN } from "./programs.ts";
import { expect, test } from "./run-view.ts";

test("a runaway instant stops, shows the calls that repeat, and leaves the page usable", async ({ run, playground }) => {
  await run.load(SPIN);
  await playground.button("Play").click();
  await expect(run.root).toHaveAttribute("data-phase", "failed", { timeout: 90_000 });
  await expect(playground.button("Play")).toBeVisible();
  await expect(run.step).toContainText("Spin(s) leads to the very same call");
  await expect(run.step.locator(".run-repeated")).toContainText("Spin(s), Spin(s)");

  await run.press("Step through this instant");
  await run.press("Step");
  await run.expectAt(1, 1);
  await run.load(CLOCK);
  await run.press("Next instant");
  await expect(run.values("time", 1)).toHaveText(["1"]);
});

test("an instant that is only long ends under a larger budget", async ({ run, page }) => {
  await run.load(`signal done
    thread Count(n) = match n { 0 -> emit done, succ(m) -> Count(m) }
    main = Count(100)`);
  await run.press("Run settings");
  await run.enter("Budget of steps for an instant", 50);
  await page.keyboard.press("Escape");
  await run.press("Next instant");
  await expect(run.rule).toHaveText("Failure");
  await run.press("Allow 500 steps");
  await expect(run.values("done", 0)).toHaveCount(1);
});

test("a far seek can be stopped on the way", async ({ run }) => {
  await run.load(CLOCK);
  await run.enter("Instant", 1_000_000_000_000);
  await run.press("Stop here");
  const reached = Number(await run.root.getAttribute("data-instant"));
  expect(reached).toBeGreaterThan(0);
  await expect(run.values("time", reached - 1)).toHaveText([String(reached - 1)]);
});

test("a typing error keeps the run, which goes on once it is mended", async ({ run }) => {
  await run.load(CLOCK);
  await run.press("Next instant", 3);
  await run.load(CLOCK.replace("Clock(0)", "Clok(0)"));
  await expect(run.root.getByRole("status")).toContainText("This is the last version that ran.");
  await run.load(CLOCK.replace("Clock(0)", "Clock(10)"));
  await run.expectAt(2, "end");
  await expect(run.values("time", 2)).toHaveText(["12"]);
});

test("a file without main says that it cannot run", async ({ run }) => {
  await run.load("thread Alone() = 0");
  await expect(run.root).toContainText("This file has no main");
  await expect(run.threads).toHaveCount(0);
});

test("inputs that no longer fit are reported, and can be forgotten", async ({ run }) => {
  await run.load(ADDER);
  await run.cell("bell", 0).click();
  await run.settled();
  await run.load(CLOCK);
  await expect(run.root.getByRole("status")).toContainText("the input on bell was skipped");
  await run.press("Forget my inputs and choices");
  await expect(run.root.getByRole("status")).toHaveCount(0);
});

test("a step that never ends leaves the page usable, and an edit cancels it", async ({ run, page, playground }) => {
  const worker = await run.worker();
  await worker.evaluate("self.postMessage = () => { console.log('stuck'); for (;;); }; 0");
  const stuck = page.waitForEvent("console", (message) => message.text() === "stuck");
  await playground.button("Step").click();
  await stuck;
  await playground.openView("Regions");
  await playground.openView("Run");
  await expect(run.root).toHaveAttribute("data-busy", "true");

  await Promise.all([worker.waitForEvent("close"), run.load(CLOCK)]);
  await expect(run.threads).toContainText(["Clock(0)"]);
});

test("a worker that dies in a step is replaced, with nothing lost", async ({ run }) => {
  await run.load(ADDER);
  await run.cell("add", 0).click();
  await run.emit("5");
  await run.press("Next instant", 2);
  await (await run.worker()).evaluate("self.postMessage = () => self.close(); 0");
  await run.press("Next instant");
  await run.expectAt(2, "end");
  await expect(run.root.locator('[data-signal="total"] code')).toHaveText(["0", "5", "5"]);
});
