import { existsSync } from "node:fs";
import path from "node:path";

import type { LaunchOptions } from "@playwright/test";

function chromiumOnPath(): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return folders.map((folder) => path.join(folder, "chromium")).find(existsSync);
}

/** `CHROMIUM`, or else the one on the PATH, or else Playwright's own. */
export const launchOptions: LaunchOptions = {
  executablePath: process.env.CHROMIUM ?? chromiumOnPath(),
  args: ["--disable-gpu"],
};
