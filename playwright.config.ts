import { defineConfig } from "@playwright/test";

import { launchOptions } from "./e2e/support/browser.ts";

export default defineConfig({
  testDir: "e2e",
  outputDir: "target/e2e",
  forbidOnly: true,
  reporter: "list",
  // No test is about speed, so these only have to outlast a loaded machine.
  timeout: 180_000,
  expect: { timeout: 45_000 },
  use: {
    launchOptions,
    viewport: { width: 1440, height: 900 },
    actionTimeout: 45_000,
    screenshot: "only-on-failure",
  },
});
