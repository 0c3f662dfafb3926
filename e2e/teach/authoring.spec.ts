import { execFileSync } from "node:child_process";

import { SPI_BINARY } from "../support/server.ts";
import { expect, test } from "../support/test.ts";
import { check, chooseInLessons, dialog, edit, sidePanel } from "./teaching.ts";

const SOLUTION = `thread Serve() = present ask(x) { emit answer(x * x) | pause.Serve() } else Serve()
signal ask, answer
main = Serve()
input 1 = emit ask(3)
`;
const TITLE = "Squares <img src=x onerror=alert(1)>";

test("a teacher writes an exercise, hands it out, and marks an answer", async ({
  playground,
  page,
  visit,
}) => {
  await playground.setSource(SOLUTION);
  await chooseInLessons(playground, "Write an exercise");
  const form = dialog(playground, "Write an exercise");
  const field = (name: string) => form.getByRole("textbox", { name });
  await expect(field("Watched signals")).toHaveValue("answer");
  await expect(field("Test 2")).toHaveValue("input 2 = emit ask(4)\n");
  await field("Title").fill(TITLE);
  await field("Task").fill("Answer `ask` with its <b>square</b>.");
  await field("Hints").fill("Multiply.\nBy itself.");
  await playground.button("Make the exercise").click();
  await expect(form.getByRole("alert")).toContainText("the starting program already passes");
  await field("Starting program").fill(SOLUTION.replace("x * x", "x"));
  await playground.button("Add a test").click();
  await field("Test 3").fill("input * = emit ask(10)");

  await page.reload();
  await chooseInLessons(playground, "Write an exercise");
  await expect(field("Title")).toHaveValue(TITLE);
  await playground.button("Remove test 2").click();
  await expect(field("Test 2")).toHaveValue("input * = emit ask(10)");
  const download = page.waitForEvent("download");
  await form.getByRole("button", { name: "Download" }).click();
  const file = await (await download).path();
  await form.getByLabel("Let students see the solution").uncheck();
  await playground.button("Make the exercise").click();
  await expect(sidePanel(playground, "Exercise").getByRole("heading")).toHaveText(TITLE);

  await playground.button("Share").click();
  await playground.button("New collection").click();
  const upload = page.waitForRequest("**/api/shares");
  await playground.button("Upload and add the open program").click();
  expect((await upload).postData()).not.toContain("x * x");
  await page.getByLabel("Collection title").fill("Homework");
  await playground.button("Save the collection").click();

  const student = await visit(await playground.shownLink("Link for readers"));
  await expect(sidePanel(student, "Exercise")).toContainText("Answer ask with its <b>square</b>.");
  await expect(student.button("Solution")).toBeHidden();
  await edit(student, "answer(x)", "answer(9)");
  const marks = await check(student, "Not yet");
  await expect(marks.getByRole("listitem")).toHaveText([/passes/, /answer\(100\)/, /passes/]);
  await student.expectAccessible();
  await edit(student, "answer(9)", "answer(x * x + 0)");
  await check(student, "Solved");

  const table = execFileSync(SPI_BINARY, ["grade", "--timeout", "600", file, "-"], {
    input: await student.source(),
    encoding: "utf8",
  });
  expect(table).toContain("1 of 1 passed");
});
