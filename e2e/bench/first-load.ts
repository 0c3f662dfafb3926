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

  await new Playground(page).goto(`http://127.0.0.1:${(relay.address() as AddressInfo).port}/`);
  await page.evaluate(async () => {
    await document.fonts.ready;
    await navigator.serviceWorker.ready;
  });
  return [
    [
      "First load, with all that is stored for offline use",
      `${Math.round(bytes / 1000)} kB`,
      "≤ 1,000 kB",
    ],
  ];
}
