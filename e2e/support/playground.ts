import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Locator, type Page } from "@playwright/test";

export const VIEWS = ["Run", "Call graph", "Regions", "Constraints", "Bounds"] as const;

export type Verdict = "certified" | "not-certified" | "invalid";

/** The frame of the page, as a user works it. */
export class Playground {
  readonly page: Page;
  readonly editor: Locator;
  readonly verdict: Locator;
  readonly problems: Locator;
  /** The open tab's panel. */
  readonly view: Locator;

  constructor(page: Page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "Source" });
    this.verdict = page.locator("header .verdict");
    this.problems = page.getByRole("region", { name: "Problems" });
    this.view = page.locator("#view");
  }

  async goto(url: string): Promise<void> {
    await this.page.goto(url);
    await this.checked();
  }

  /** Waits until the verdict is that of the editor's text. */
  async checked(): Promise<void> {
    await expect(this.verdict).not.toHaveAttribute("data-verdict", "checking", { timeout: 60_000 });
  }

  async expectVerdict(verdict: Verdict): Promise<void> {
    await expect(this.verdict).toHaveAttribute("data-verdict", verdict);
  }

  /** Replaces the whole program, as a paste would, and waits for its verdict. */
  async setSource(source: string): Promise<void> {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(source);
    await this.checked();
  }

  /** The whole program, from the editor itself: the page draws only the lines in sight. */
  source(): Promise<string> {
    return this.editor.evaluate((content) => {
      interface Tile {
        root: { view: { state: { doc: { toString(): string } } } };
      }
      return (content as unknown as { cmTile: Tile }).cmTile.root.view.state.doc.toString();
    });
  }

  async openView(name: (typeof VIEWS)[number]): Promise<void> {
    await this.page.getByRole("tab", { name, exact: true }).click();
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** The text of a field that offers a link to copy. */
  shownLink(label: string): Promise<string> {
    return this.page.getByRole("textbox", { name: label, exact: true }).inputValue();
  }

  /** Fails on any serious or critical violation, and on a page wider than its window. */
  async expectAccessible(): Promise<void> {
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    const serious = violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary ?? ""}`),
      );
    expect(serious).toEqual([]);
    const overflow = await this.page.evaluate(
      () => document.documentElement.scrollWidth - innerWidth,
    );
    expect(overflow, "pixels by which the page is wider than the window").toBeLessThanOrEqual(0);
  }
}
