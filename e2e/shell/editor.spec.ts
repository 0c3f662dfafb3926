import type { Playground } from "../support/playground.ts";
import { expect, test } from "../support/test.ts";

// The comment's characters take two, three and four bytes: every place below must still be right.
const ECHO = `// é ≥ 𝛑
region requests < replies
signal ask: sig[requests](nat), answer

thread Echo() = present ask(n) { emit answer(n) | pause.Echo() } else Echo()

main = Echo()
`;

/** Puts the caret after the first occurrence of `text`, with the keyboard alone. */
async function moveAfter(playground: Playground, text: string): Promise<void> {
  const { keyboard } = playground.page;
  await playground.editor.press("ControlOrMeta+Home");
  await keyboard.press("ControlOrMeta+f");
  await keyboard.type(text);
  await keyboard.press("Enter");
  await keyboard.press("Escape");
  await keyboard.press("ArrowRight");
}

test("the source is highlighted, and a mistake is marked, explained and fixed", async ({
  playground,
  page,
}) => {
  await playground.setSource(ECHO.replace("main = Echo", "main = Ecko"));
  await expect(page.locator(".token-keyword").first()).toHaveText("region");
  await playground.expectVerdict("invalid");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("Ecko");
  await expect(playground.problems).toContainText("line 7, column 8");
  await playground.expectAccessible();

  await playground.problems.getByRole("button", { name: /Echo/ }).click();
  await playground.expectVerdict("certified");
  expect(await playground.source()).toBe(ECHO);

  await playground.editor.press("ControlOrMeta+z");
  await playground.expectVerdict("invalid");
  await playground.problems.getByRole("button", { name: "line 7, column 8" }).click();
  await page.keyboard.press("ControlOrMeta+.");
  expect(await playground.source()).toBe(ECHO);
});

test("hovering shows a type with its region, by mouse and by key", async ({ playground, page }) => {
  await playground.setSource(ECHO);
  await playground.editor.getByText("Echo", { exact: true }).last().hover();
  await expect(page.locator(".hover")).toContainText("thread Echo()");

  await page.mouse.move(0, 0);
  await moveAfter(playground, "present as");
  await page.keyboard.press("ControlOrMeta+i");
  await expect(page.locator(".hover pre")).toContainText("ask: sig[requests](nat)");
});

test("names are completed", async ({ playground, page }) => {
  await playground.setSource(ECHO);
  await page.keyboard.type("input 0 = emit ans");
  await page.getByRole("option", { name: /^answer/ }).click();
  expect(await playground.source()).toBe(`${ECHO}input 0 = emit answer`);
});

test("F12 goes to the definition", async ({ playground, page }) => {
  await playground.setSource(ECHO);
  await moveAfter(playground, "main = Ec");
  await page.keyboard.press("F12");
  await expect(page.locator(".cm-activeLine")).toContainText("thread Echo");
  expect(await page.evaluate(() => getSelection()?.toString())).toBe("Echo");
});

test("formatting keeps comments, and can be undone", async ({ playground, page }) => {
  const untidy = "signal   tick // kept\nthread A( )=emit tick|pause.A( )\nmain=A( )";
  await playground.setSource(untidy);
  await playground.button("Format").click();
  await expect.poll(() => playground.source()).toContain("main = A()");
  expect(await playground.source()).toContain("signal tick // kept");
  await playground.editor.press("ControlOrMeta+z");
  expect(await playground.source()).toBe(untidy);

  await playground.setSource("thread (");
  await page.keyboard.press("Shift+Alt+F");
  await expect(page.getByText("Mend the errors of syntax first.")).toBeVisible();
});

test("inferred annotations are hints that a click writes in", async ({ playground, page }) => {
  await playground.setSource(ECHO);
  await page.locator(".hint", { hasText: "@reset" }).click();
  expect(await playground.source()).toMatch(/@reset.*\s+thread Echo/);
  await playground.expectVerdict("certified");
  await expect(page.locator(".hint", { hasText: "@reset" })).toHaveCount(0);

  await playground.setSource(ECHO);
  await playground.button("Write in all inferred annotations").click();
  expect(await playground.source()).toContain("@reset");
  await playground.expectVerdict("certified");
  await expect(page.locator(".hint:enabled")).toHaveCount(0);
});

test("a hint stands above its line, and leaves when the line is joined", async ({ playground, page }) => {
  await playground.setSource("signal s\nthread A() = emit s | pause.A()");
  const row = page.locator(".hint-row", { hasText: "@reset" });
  const lines = playground.editor.locator(".cm-line");
  await expect(row).toBeVisible();
  await expect(lines).toHaveText(["signal s", "thread A() = emit s | pause.A()"]);

  await page.keyboard.press("Home");
  await page.keyboard.press("Backspace");
  await playground.expectVerdict("invalid");
  await expect(row).toHaveCount(0);
  await expect(lines).toHaveText(["signal sthread A() = emit s | pause.A()"]);
});

test.describe("under a first row of hints", () => {
  const source = "signal s\nthread A() = emit s | pause.A()";

  test.beforeEach(async ({ playground }) => {
    await playground.setSource(source);
    await playground.editor.press("ControlOrMeta+Home");
    await expect(playground.editor.locator("> :first-child")).toHaveClass(/hint-row/);
  });

  test("typing after a click beside the hints reaches their line", async ({ playground, page }) => {
    await page.locator(".hint-row").first().click();
    await page.keyboard.type("// typed\n");
    expect(await playground.source()).toBe(`// typed\n${source}`);
  });

  test("typing straight after Tab is not lost", async ({ playground, page }) => {
    await page.keyboard.press("Shift+Tab");
    await page.evaluate("getSelection().removeAllRanges()");
    // On a busy page, keys come before any timer.
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.keyboard.press("Tab");
    await page.keyboard.type("// typed\n");
    expect(await playground.source()).toBe(`// typed\n${source}`);
  });
});
