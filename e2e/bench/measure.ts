import { readFile } from "node:fs/promises";
import path from "node:path";

import type { Page } from "@playwright/test";

import { selfContainedFragment } from "../support/links.ts";
import { Playground } from "../support/playground.ts";
import { PROJECT } from "../support/server.ts";

export type Row = [measure: string, result: string, target: string];

export function median(values: number[]): number {
  return values.toSorted((one, other) => one - other)[values.length >> 1] ?? NaN;
}

/** A program of the project, with another value for its constant `W` if one is given. */
export async function program(file: string, width?: number): Promise<string> {
  const source = await readFile(path.join(PROJECT, file), "utf8");
  return width === undefined ? source : source.replace(/const W = \d+/, `const W = ${width}`);
}

/** Opens a program in a fresh page, and waits until it is checked and its run is drawn. */
export async function open(page: Page, site: string, source: string): Promise<Playground> {
  const playground = new Playground(page);
  await page.goto("about:blank");
  await playground.goto(site + selfContainedFragment({ source }));
  await page.locator('.run[data-busy="false"]').waitFor();
  return playground;
}

/**
 * The milliseconds from the first `event` that `act` causes to the first frame in which `selector`
 * matches, by the page's own clock.
 */
export async function timeUntil(
  page: Page,
  event: string,
  selector: string,
  act: () => Promise<unknown>,
): Promise<number> {
  const timing = await page.evaluateHandle(
    ({ event, selector }) => {
      const elapsed = new Promise<number>((resolve) => {
        const poll = (start: number) => {
          if (document.querySelector(selector)) resolve(performance.now() - start);
          else
            requestAnimationFrame(() => {
              poll(start);
            });
        };
        const begin = ({ timeStamp }: Event) => {
          // The page must first have seen the event, or its old state would match.
          setTimeout(() =>
            requestAnimationFrame(() => {
              poll(timeStamp);
            }),
          );
        };
        addEventListener(event, begin, { capture: true, once: true });
      });
      return { elapsed };
    },
    { event, selector },
  );
  await act();
  return timing.evaluate(({ elapsed }) => elapsed);
}

export function restingAt(instant: number): string {
  return `.run[data-instant="${instant}"][data-busy="false"]`;
}

/** Runs to the end of an instant, and gives the milliseconds that it took. */
export async function seek(page: Page, instant: number): Promise<number> {
  const field = page.getByRole("spinbutton", { name: "Instant", exact: true });
  await field.fill(String(instant));
  return timeUntil(page, "keydown", restingAt(instant), () => field.press("Enter"));
}
