import { expect, test } from "../support/test.ts";
import { check, chooseInLessons, dialog, openExercise } from "./teaching.ts";

for (const colorScheme of ["light", "dark"] as const) {
  for (const width of [390, 1440]) {
    test.describe(`${colorScheme}, ${width} px`, () => {
      test.use({ colorScheme, viewport: { width, height: 900 } });

      test("the dialogs are accessible and fit", async ({ playground, page }) => {
        const inspect = async (name: string, content: string) => {
          await expect(dialog(playground, name).locator(content).first()).toBeEnabled();
          await playground.expectAccessible();
          await dialog(playground, name).getByRole("button", { name: "Close" }).click();
        };
        await playground.button("Examples").click();
        await inspect("Examples", ".badge.warn");
        await playground.button("Syntax reference").click();
        await expect(page.getByRole("heading", { name: "Declarations" })).toBeVisible();
        await inspect("Syntax reference", "dt");
        await chooseInLessons(playground, "Write an exercise");
        await inspect("Write an exercise", ".author-test textarea");
      });

      test("a lesson, its exercise and presenting are accessible and fit", async ({
        playground,
      }) => {
        await chooseInLessons(playground, "Not the π-calculus");
        await openExercise(playground, "One job, one worker");
        await playground.button("Hint").click();
        await playground.button("Solution").click();
        await check(playground, "Not yet");
        await playground.expectAccessible();
        await playground.button("Lessons").click();
        await playground.expectAccessible();
        await playground.page.keyboard.press("Escape");
        await playground.button("Present").click();
        for (const pane of ["Program", "Views", "Text"]) {
          await playground.button(pane).click();
          await playground.expectAccessible();
        }
      });
    });
  }
}
