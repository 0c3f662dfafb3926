import type { Playground } from "../support/playground.ts";
import { ADDER, DOOR, LISTING, RACE } from "./programs.ts";
import { expect, RunView, test } from "./run-view.ts";

test("an input in the past replays the run, and can be taken back", async ({ run }) => {
  await run.load(ADDER);
  await run.press("Next instant", 4);
  await run.cell("add", 1).click();
  await expect(run.dialog).toContainText("carries values of type nat");
  await run.emit("7");
  await expect(run.dialog).toBeHidden();
  await run.expectAt(3, "end");
  await expect(run.root.locator('[data-signal="total"] code')).toHaveText(["0", "0", "7", "7"]);

  await run.press("Give input");
  await run.press("Remove emit add(7) from instant 1");
  await expect(run.values("total", 3)).toHaveText(["0"]);
});

test("an input is checked, with its regions", async ({ run }) => {
  await run.load(ADDER);
  await run.cell("pass", 0).click();
  await run.emit("7");
  await expect(run.dialog.getByRole("alert")).toContainText("Expected a value of type");
  await run.emit("other");
  await expect(run.dialog.getByRole("alert")).toContainText("shown");
  await run.emit("<b>");
  await expect(run.dialog.getByRole("alert")).not.toContainText("shown");
  await expect(run.values("pass", 0)).toHaveCount(0);
  await run.emit("add");
  await expect(run.values("pass", 0)).toHaveText(["add"]);
});

test("a click toggles a pure signal, in an instant still to come too", async ({ run }) => {
  await run.load(ADDER);
  await run.cell("bell", 2).click();
  await expect(run.values("bell", 2)).toHaveCount(1);
  await run.press("Next instant", 3);
  await expect(run.values("echo", 2)).toHaveCount(1);
  await run.cell("bell", 2).click();
  await expect(run.values("echo", 2)).toHaveCount(0);
});

test("an extruded signal takes input, and a private one does not", async ({ run }) => {
  await run.load(DOOR);
  await run.press("Next instant");
  const door = await run.values("doors", 0).innerText();
  await expect(run.step).toContainText(`extruded${door}`);
  await run.press("Next instant");
  await run.cell(door, 1).click();
  await run.emit("9");
  await expect(run.values("heard", 1)).toHaveText(["9"]);

  const secret = await run.root.locator('[data-signal^="secret"]').getAttribute("data-signal");
  await run.press("Give input");
  await run.dialog.getByLabel("Signal").fill(secret ?? "");
  await run.emit("9");
  await expect(run.dialog.getByRole("alert")).toContainText("secret");
});

test("the user picks the next thread and the value received", async ({ run }) => {
  await run.load(RACE);
  await run.press("Move thread 3", 2);
  await expect(run.values("offer", 0)).toHaveText(["2"]);
  await run.press("Move thread 2", 2);
  await run.press("Move thread 1");
  await run.press("Receive 1 in thread 1");
  await run.press("Next instant");
  await expect(run.values("offer", 0)).toHaveText(["2", "1"]);
  await expect(run.values("taken", 0)).toHaveText(["1"]);

  await run.press("Run settings");
  await run.press("Leave them to the seed");
  await expect(run.values("offer", 0)).toHaveText(["1", "2"]);
});

test("the end of an instant shows each list, whose order the user picks", async ({ run }) => {
  await run.load(LISTING);
  await run.press("Next instant");
  await expect(run.step.locator(".run-item")).toHaveText(["1", "2", "3"]);
  await run.press("Swap items 2 and 3 of !item");
  await run.press("Swap items 1 and 2 of !item");
  await expect(run.step.locator(".run-item")).toHaveText(["3", "1", "2"]);
  await run.press("Next instant");
  await expect(run.values("listed", 1)).toHaveText(["[3, 1, 2]"]);
});

test("the seed takes the choices that the user leaves", async ({ run }) => {
  await run.load(LISTING);
  await run.press("Next instant", 2);
  const lists = new Set<string>();
  for (const seed of [1, 2, 3, 4, 5]) {
    await run.enter("Seed", seed);
    await run.expectAt(1, "end");
    lists.add(await run.values("listed", 1).innerText());
  }
  expect(lists.size).toBeGreaterThan(1);
});

test("Explore lists the outcomes, and replays each", async ({ run }) => {
  await run.load(RACE);
  await run.press("Explore");
  const panel = run.root.getByRole("region", { name: "Outcomes" });
  await expect(panel).toContainText("Instant 0 is not deterministic: it has 2 outcomes");
  await expect(panel).toContainText("Limits: 32 outcomes");
  for (const taken of ["2", "1"]) {
    const outcome = panel.locator(".run-outcome", { hasText: `taken = {${taken}}` });
    await outcome.getByRole("button", { name: "Replay" }).click();
    await run.expectAt(0, "end");
    await expect(run.values("taken", 0)).toHaveText([taken]);
  }

  await run.press("Step");
  await expect(panel).toBeHidden();
  await run.press("Explore");
  await expect(panel).toContainText("Instant 1 is deterministic");
});

test("a draft and a link bring back the inputs, choices and position", async ({ run, page, playground, visit }) => {
  await run.load(LISTING);
  await run.cell("item", 0).click();
  await run.emit("4");
  await run.press("Next instant");
  await run.press("Swap items 3 and 4 of !item");
  await run.press("Step", 3);
  const expectRestored = async (opened: Playground) => {
    const restored = new RunView(opened);
    await restored.expectAt(1, 2);
    await expect(restored.values("listed", 1)).toHaveText(["[1, 2, 4, 3]"]);
  };

  await page.reload();
  await expectRestored(playground);

  await playground.button("Share").click();
  const link = page.getByRole("dialog").locator("input[readonly]").first();
  await expect(link).toHaveValue(/#spi=/);
  await expectRestored(await visit(await link.inputValue()));
});
