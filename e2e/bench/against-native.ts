import { execFileSync } from "node:child_process";

import type { Page } from "@playwright/test";

import { SPI_BINARY } from "../support/server.ts";
import { median, open, program, type Row, seek } from "./measure.ts";

const JOBS = [
  { name: "Life", file: "life.spi", width: 100, instants: 200 },
  { name: "Life, ten times", file: "life.spi", width: 316, instants: 20 },
  { name: "Ring", file: "ring.spi", instants: 200 },
  { name: "Server", file: "server.spi", instants: 1000 },
];
const REPEATS = 9;

function nativeMilliseconds(source: string, instants: number): number {
  const start = performance.now();
  const flags = ["--instants", String(instants), "--last", "--json"];
  execFileSync(SPI_BINARY, ["run", "-", ...flags], { input: source, maxBuffer: 1 << 30 });
  return performance.now() - start;
}

/**
 * Both sides are timed from the end of instant 0, which leaves out their start. The page's time
 * includes keeping checkpoints and drawing the last instant.
 */
export async function againstNative(page: Page, site: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { name, file, width, instants } of JOBS) {
    const source = await program(`benchmarks/${file}`, width);
    const [inPage, native]: [number[], number[]] = [[], []];
    while (native.length < REPEATS) {
      await open(page, site, source);
      await seek(page, 0);
      inPage.push(await seek(page, instants));
      native.push(nativeMilliseconds(source, instants + 1) - nativeMilliseconds(source, 1));
    }
    const [ours, theirs] = [median(inPage), median(native)];
    const times = `${Math.round(ours)} ms against ${Math.round(theirs)} ms`;
    rows.push([
      `${name}, in the page against native`,
      `${(ours / theirs).toFixed(1)}× (${times})`,
      "≤ 2×",
    ]);
  }
  return rows;
}
