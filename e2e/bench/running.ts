import { execFileSync } from "node:child_process";

import type { Page } from "@playwright/test";

import { median, open, program, restingAt, type Row, seek, timeUntil } from "./measure.ts";

const PLAY_MILLISECONDS = 5000;
const SCRUBBED_INSTANTS = 10_000;
const JUMPS = 40;

export async function life(page: Page, site: string): Promise<Row[]> {
  const playground = await open(page, site, await program("static/examples/life.spi", 50));
  await page.getByRole("combobox", { name: "Speed" }).selectOption({ label: "Fastest" });
  await playground.button("Play").click();
  const { instants, drawn } = await page.locator(".run").evaluate(async (run, milliseconds) => {
    const shown = new Set<number>();
    const start = performance.now();
    while (performance.now() - start < milliseconds) {
      await new Promise(requestAnimationFrame);
      shown.add(Number(run.dataset.instant));
    }
    const seconds = (performance.now() - start) / 1000;
    return {
      instants: Math.round((Math.max(...shown) - Math.min(...shown)) / seconds),
      drawn: Math.round(shown.size / seconds),
    };
  }, PLAY_MILLISECONDS);
  return [["Life at 50×50", `${instants} instants a second, ${drawn} of them drawn`, "≥ 30"]];
}

export async function scrubbing(page: Page, site: string): Promise<Row[]> {
  await open(page, site, await program("static/examples/server.spi"));
  await seek(page, SCRUBBED_INSTANTS);
  const slider = page.getByRole("slider", { name: "Scrub through the instants" });
  const delays = [];
  for (let jump = 1; jump <= JUMPS; jump++) {
    // A prime stride goes both ways, and all over the run.
    const instant = (jump * 6173) % SCRUBBED_INSTANTS;
    delays.push(
      await timeUntil(page, "input", restingAt(instant), () => slider.fill(String(instant))),
    );
  }
  const result = `median ${Math.round(median(delays))} ms, worst ${Math.round(Math.max(...delays))} ms`;
  return [
    ["Scrubbing 10,000 instants of the server", result, "≤ 100 ms"],
    ["Resident memory of that tab, with its workers", `${await tabMegabytes(page)} MB`, "< 300 MB"],
  ];
}

/** The largest renderer is the tab's: any other is a spare. */
async function tabMegabytes(page: Page): Promise<number> {
  const session = await page.context().browser()?.newBrowserCDPSession();
  const processes = (await session?.send("SystemInfo.getProcessInfo"))?.processInfo ?? [];
  const kibibytes = processes
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => Number(execFileSync("ps", ["-o", "rss=", "-p", String(id)]).toString()));
  return Math.round((Math.max(...kibibytes) * 1024) / 1e6);
}
