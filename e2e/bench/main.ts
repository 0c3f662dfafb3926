// Measures the page of a release build, and prints a Markdown table: `cargo xtask bench page`.

import { chromium } from "@playwright/test";

import { launchOptions } from "../support/browser.ts";
import { Server } from "../support/server.ts";
import { againstNative } from "./against-native.ts";
import { firstLoad } from "./first-load.ts";
import { life, scrubbing } from "./running.ts";
import { verdictDelay } from "./verdict.ts";

const server = await Server.create();
try {
  console.log("| Measure | Result | Target |\n|---|---|---|");
  for (const benchmark of [firstLoad, verdictDelay, life, scrubbing, againstNative]) {
    // A browser each, so that none pays for another's memory or gains from its caches.
    const browser = await chromium.launch(launchOptions);
    try {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      page.setDefaultTimeout(300_000);
      // tsx wraps each named function in this helper, in those sent to the page too.
      await page.addInitScript("globalThis.__name = (value) => value");
      for (const row of await benchmark(page, server.url)) console.log(`| ${row.join(" | ")} |`);
    } finally {
      await browser.close();
    }
  }
} finally {
  await server.dispose();
}
