import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";

import type { Page } from "@playwright/test";

import { Playground } from "../support/playground.ts";
import type { Row } from "./measure.ts";

/** Counts what the server sends, headers too, by relaying it on the loopback. */
export async function firstLoad(page: Page, site: string): Promise<Row[]> {
  let bytes = 0;
  const relay = createServer((browser) => {
    const server = connect(Number(new URL(site).port), "127.0.0.1");
    server.on("data", (chunk: Buffer) => (bytes += chunk.length));
    for (const socket of [browser, server]) socket.on("error", () => socket.destroy());
    browser.pipe(server).pipe(browser);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  relay.unref();

  const relayed = `http://127.0.0.1:${(relay.address() as AddressInfo).port}/`;
  const row = (measure: string, target: string): Row => [
    measure,
    `${Math.round(bytes / 1000)} kB`,
    target,
  ];

  const online = await page.context().browser()?.newPage({ serviceWorkers: "block" });
  if (!online) throw new Error("the page has no browser");
  await new Playground(online).goto(relayed);
  await online.locator('.run[data-busy="false"]').waitFor();
  await online.evaluate("document.fonts.ready.then(() => undefined)");
  const untilUsable = row("First load, compressed", "≤ 1,000 kB");
  await online.close();

  bytes = 0;
  await new Playground(page).goto(relayed);
  await page.evaluate("navigator.serviceWorker.ready.then(() => undefined)");
  return [untilUsable, row("The same, with all that is stored for offline use", "")];
}
