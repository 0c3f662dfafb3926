import type { Locator, Page, Worker } from "@playwright/test";

import type { Playground } from "../support/playground.ts";
import { test as base, expect } from "../support/test.ts";

/** The Run view, its strip or its compact form, as a user works it. */
export class RunView {
  readonly page: Page;
  readonly playground: Playground;
  readonly root: Locator;
  readonly step: Locator;
  readonly rule: Locator;
  readonly threads: Locator;
  readonly dialog: Locator;

  constructor(playground: Playground) {
    this.playground = playground;
    this.page = playground.page;
    this.root = this.page.locator(".run, .run-strip");
    this.step = this.root.getByRole("region", { name: "This step" });
    this.rule = this.root.locator(".run-rule");
    this.threads = this.root.locator(".run-thread");
    this.dialog = this.page.getByRole("dialog", { name: "Give input" });
  }

  /** Waits until all that was asked for is drawn. */
  async settled(): Promise<void> {
    await expect(this.root).toHaveAttribute("data-busy", "false", { timeout: 90_000 });
  }

  async load(source: string): Promise<void> {
    await this.playground.setSource(source);
    await this.settled();
  }

  async press(name: string | RegExp, times = 1): Promise<void> {
    for (let turn = 0; turn < times; turn++) {
      await this.root.getByRole("button", { name, exact: true }).click();
      await this.settled();
    }
  }

  async enter(field: string, value: number): Promise<void> {
    const input = this.root.getByRole("spinbutton", { name: field, exact: true });
    await input.fill(String(value));
    await input.press("Enter");
  }

  async expectAt(instant: number, step: number | "end"): Promise<void> {
    await this.settled();
    await expect(this.root).toHaveAttribute("data-instant", String(instant));
    if (step === "end") await expect(this.root).toHaveAttribute("data-phase", "ended");
    else await expect(this.root).toHaveAttribute("data-step", String(step));
  }

  cell(signal: string, instant: number): Locator {
    return this.root.locator(`.timeline [data-signal="${signal}"] [data-instant="${instant}"]`);
  }

  values(signal: string, instant: number): Locator {
    return this.cell(signal, instant).locator(".timeline-value");
  }

  /** Types a value in the dialog that is open, and sends it. */
  async emit(value: string): Promise<void> {
    await this.dialog.getByLabel("Value").fill(value);
    await this.page.keyboard.press("Enter");
    await this.settled();
  }

  async worker(): Promise<Worker> {
    for (const worker of this.page.workers()) {
      if ((await worker.evaluate("self.name")) === "run") return worker;
    }
    throw new Error("the page has no run worker");
  }
}

export const test = base.extend<{ run: RunView }>({
  run: async ({ playground }, use) => {
    const run = new RunView(playground);
    await run.settled();
    await use(run);
  },
});

export { expect };
