import { expect, test } from "../support/test.ts";
import {
  check,
  chooseInLessons,
  edit,
  openExercise,
  sidePanel,
  staticFile,
  staticNames,
} from "./teaching.ts";

test("each lesson opens beside its program, with its exercises", async ({ playground }) => {
  await chooseInLessons(playground, "Instants");
  const lesson = sidePanel(playground, "Lesson");
  for (const [index, folder] of staticNames("lessons", /^\d/).entries()) {
    if (index > 0) await playground.button("Next lesson").click();
    const text = staticFile(`lessons/${folder}/lesson.md`);
    const [, title = "", program = ""] = /^# (.*)[^]*?\]\((.*?\.spi)/.exec(text) ?? [];
    await expect(lesson.getByRole("heading", { level: 2 })).toHaveText(title);
    expect(await playground.source()).toBe(staticFile(`lessons/${folder}/${program}`));
    const exercises = staticNames(`lessons/${folder}`, /^exercise/);
    await expect(lesson.getByRole("button", { name: "Exercise: " })).toHaveCount(exercises.length);
    await expect(lesson).not.toContainText(/verdict: |replace: |`/);
  }
  await expect(playground.button("Next lesson")).toBeDisabled();
});

test("a lesson has a link, opens its other programs, and outlasts a reload", async ({
  server,
  visit,
}) => {
  const student = await visit(`${server.url}#lesson=regions`);
  await expect(student.page.getByRole("tab", { selected: true })).toHaveText("Regions");
  await student.button("a ring of cells").click();
  await expect(student.editor).toContainText("Example 1 of the paper");
  await student.setSource("// my own work");
  await student.page.reload();
  await expect(sidePanel(student, "Lesson")).toContainText("Data may grow on its way up");
  await expect(student.editor).toHaveText("// my own work");
  await student.button("Close the lesson").click();
  await expect(sidePanel(student, "Lesson")).toBeHidden();
});

test("an exercise is failed, replayed, hinted at, solved and remembered", async ({
  playground,
  page,
}) => {
  await chooseInLessons(playground, "Presence and absence");
  await openExercise(playground, "Two keys");
  const marks = await check(playground, "Not yet");
  const [first, second] = [marks.getByRole("listitem").first(), marks.getByRole("listitem").last()];
  await expect(first).toContainText("First differs in instant 0");
  await expect(first.getByRole("definition")).toHaveText(["nothing", "open"]);
  await second.getByRole("button", { name: "Replay this run" }).click();
  await expect(playground.editor).toContainText("input 6 = emit left | emit right");
  await expect(page.locator(".run")).toHaveAttribute("data-instant", "3");

  await playground.button("Hint").click();
  await expect(page.locator(".exercise-hint")).toHaveText([/inside the braces/]);
  const reaction = "emit open | pause.Safe()";
  await edit(playground, reaction, `present right { ${reaction} } else Safe()`);
  await expect(marks).toContainText("The program has changed");
  await check(playground, "Solved");

  await openExercise(playground, "A watchdog");
  await expect(marks).toBeEmpty();
  await page.reload();
  await openExercise(playground, "Two keys Solved");
  await expect(playground.editor).toContainText("present right");
  await expect(page.locator(".exercise-hint")).toHaveCount(1);
  await playground.button("Start again").click();
  await expect(playground.editor).not.toContainText("present right");
  await playground.button("Lessons").click();
  await expect(page.getByRole("button", { name: "Presence and absence" })).toContainText("1/2");
});

test("an exercise on annotations turns inference off", async ({ playground }) => {
  await chooseInLessons(playground, "Cycles and read once");
  await openExercise(playground, "Mark the cycle");
  await playground.expectVerdict("not-certified");
  await playground.setSource("");
  await expect(await check(playground, "Not yet")).toContainText("there is no main");
  await playground.button("Solution").click();
  await playground.button("Put it in the editor").click();
  await playground.expectVerdict("certified");
  await check(playground, "Solved");
});

test("progress that was stored in format 1 is read", async ({ playground, page, server }) => {
  const exercise = { version: 1, title: "T", start: "main = 0", hints: ["one", "two"] };
  await page.evaluate(() => {
    const progress = '{"version":1,"solved":true,"hints":1,"attempt":"main = 0 | 0"}';
    localStorage.setItem("spi.progress.90f53c68b12fa3a3", progress);
  });
  await playground.goto(`${server.url}s/${await server.share({ source: "main = 0", exercise })}`);
  await expect(sidePanel(playground, "Exercise")).toContainText("Solved");
  await expect(page.locator(".exercise-hint")).toHaveText(["one"]);
  await playground.button("Check").click();
  await expect(page.getByRole("alert")).toContainText("cannot be checked");
});
