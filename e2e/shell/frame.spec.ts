import { Playground, VIEWS } from "../support/playground.ts";
import { expect, test } from "../support/test.ts";

for (const colorScheme of ["light", "dark"] as const) {
  for (const width of [390, 1440]) {
    test(`every view is accessible in the ${colorScheme} theme at ${width} px`, async ({
      page,
      server,
    }) => {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 844 });
      const playground = new Playground(page);
      await playground.goto(server.url);
      for (const view of VIEWS) {
        await playground.openView(view);
        await playground.expectAccessible();
      }
      await playground.button("Share").click();
      await playground.shownLink("Self-contained link");
      await playground.expectAccessible();
    });
  }
}

test("the chosen theme is kept", async ({ playground, page }) => {
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(255, 255, 255)");
  await playground.button("Switch between light and dark").click();
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await expect(page.locator("body")).not.toHaveCSS("background-color", "rgb(255, 255, 255)");
});

test("the keyboard alone shares, edits, resizes and changes the view", async ({
  playground,
  page,
}) => {
  const { keyboard } = page;
  const tabTo = async (selector: string) => {
    const target = page.locator(selector).and(page.locator(":focus"));
    for (let presses = 0; presses < 30 && (await target.count()) === 0; presses++) {
      await keyboard.press("Tab");
    }
    await expect(target).toHaveCount(1);
  };

  await tabTo("header > .primary");
  await keyboard.press("Enter");
  await tabTo(".share-actions .primary");
  await keyboard.press("Enter");
  await playground.shownLink("Short link");
  await keyboard.press("Escape");
  await expect(playground.button("Share")).toBeFocused();

  await tabTo('[popovertarget="drafts-menu"]');
  await keyboard.press("Enter");
  await expect(playground.button("New draft")).toBeVisible();
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await tabTo(".cm-content");
  await keyboard.type("// typed\n");
  expect(await playground.source()).toMatch(/^\/\/ typed\nsignal tick/);

  await tabTo(".splitter");
  await keyboard.press("ArrowRight");
  await expect(page.locator(".splitter")).toHaveAttribute("aria-valuenow", "46");

  await tabTo('[role="tab"]');
  await keyboard.press("ArrowRight");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Call graph");
  await keyboard.press("End");
  await expect(page.getByRole("tab", { name: "Bounds" })).toBeFocused();
});
