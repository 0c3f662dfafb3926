import { readdir } from "node:fs/promises";
import path from "node:path";

import type { Page } from "@playwright/test";

import { Playground } from "../support/playground.ts";
import { PROJECT } from "../support/server.ts";
import { median, program, type Row, timeUntil } from "./measure.ts";

const KEYS_FOR_EACH_EXAMPLE = 3;
const DECIDED = '.verdict:not([data-verdict="checking"])';

export async function verdictDelay(page: Page, site: string): Promise<Row[]> {
  const playground = new Playground(page);
  await playground.goto(site);
  const files = await readdir(path.join(PROJECT, "static/examples"));
  const results = [];
  for (const name of files.filter((file) => file.endsWith(".spi"))) {
    await playground.setSource(await program(`static/examples/${name}`));
    const delays = [];
    while (delays.length < KEYS_FOR_EACH_EXAMPLE) {
      delays.push(await timeUntil(page, "keydown", DECIDED, () => page.keyboard.press("Enter")));
    }
    results.push({ name, delay: Math.round(median(delays)) });
  }
  const worst = results.reduce((one, other) => (other.delay > one.delay ? other : one));
  const usual = median(results.map(({ delay }) => delay));
  return [
    [
      `Verdict after the last key, on ${results.length} examples`,
      `median ${usual} ms, worst ${worst.delay} ms (${worst.name})`,
      "≤ 300 ms",
    ],
  ];
}
