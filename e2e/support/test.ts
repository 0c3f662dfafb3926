// The `test` that every spec uses.

import { type BrowserContext, test as base, expect } from "@playwright/test";

import { Playground } from "./playground.ts";
import { Server } from "./server.ts";

interface Fixtures {
  server: Server;
  /** The page, open on the first example and checked. */
  playground: Playground;
  /** Opens an address in a browser that has never seen the site. */
  visit: (url: string) => Promise<Playground>;
  /** Uncaught errors, panics and requests to other origins. Any left at the end fail the test. */
  faults: string[];
}

function watchForFaults(context: BrowserContext, faults: string[]): void {
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  context.on("request", (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (protocol.startsWith("http") && hostname !== "127.0.0.1") faults.push(request.url());
  });
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  server: async ({}, use) => {
    const server = await Server.create();
    await use(server);
    await server.dispose();
  },
  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      watchForFaults(context, faults);
      await use(faults);
      for (const page of context.pages()) {
        faults.push(...(await page.locator(".failure").allTextContents()));
      }
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
  playground: async ({ page, server }, use) => {
    const playground = new Playground(page);
    await playground.goto(server.url);
    await use(playground);
  },
  visit: async ({ browser, faults }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (url) => {
      const context = await browser.newContext();
      contexts.push(context);
      watchForFaults(context, faults);
      const playground = new Playground(await context.newPage());
      await playground.goto(url);
      return playground;
    });
    for (const context of contexts) await context.close();
  },
});

export { expect };
