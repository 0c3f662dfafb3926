// Pictures the site that `cargo xtask site` built, with no need of the `spi` binary:
//
//   npm run screenshot -- OUT.png [--dark] [--width 390] [--height 800] [--source FILE] [--embed] [STEP…]
//
// A step is the name of a tab or button to click, `css:SELECTOR` to click, `hover:SELECTOR`,
// `key:KEY`, `wait:MILLISECONDS`, or `shot:OTHER.png` for a picture on the way.

import { readFile } from "node:fs/promises";
import path from "node:path";
import { parseArgs } from "node:util";

import { chromium, type Page } from "@playwright/test";

import { launchOptions } from "./browser.ts";
import { selfContainedFragment } from "./links.ts";
import { Playground } from "./playground.ts";
import { PROJECT } from "./server.ts";
import { hostFolder } from "./static-host.ts";

const SETTLE_MILLISECONDS = 400;

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    dark: { type: "boolean" },
    embed: { type: "boolean" },
    width: { type: "string", default: "1440" },
    height: { type: "string", default: "900" },
    source: { type: "string" },
  },
});
const [output = "target/screenshot.png", ...steps] = positionals;

async function take(page: Page, step: string): Promise<unknown> {
  const [, kind, rest = ""] = /^(css|hover|key|wait|shot):(.*)$/s.exec(step) ?? [];
  if (kind === "css") return page.locator(rest).first().click();
  if (kind === "hover") return page.locator(rest).first().hover();
  if (kind === "key") return page.keyboard.press(rest);
  if (kind === "wait") return page.waitForTimeout(Number(rest));
  if (kind === "shot") {
    await page.waitForTimeout(SETTLE_MILLISECONDS);
    return page.screenshot({ path: rest, fullPage: true });
  }
  const named = { name: step, exact: true };
  return page.getByRole("tab", named).or(page.getByRole("button", named)).first().click();
}

async function address(): Promise<string> {
  if (!values.source && !values.embed) return "";
  const file = values.source ?? path.join(PROJECT, "static/examples/server.spi");
  const share = { title: path.parse(file).name, source: await readFile(file, "utf8") };
  return (values.embed ? "?embed" : "") + selfContainedFragment(share);
}

const host = await hostFolder(path.join(PROJECT, "target/site"));
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage({
    colorScheme: values.dark ? "dark" : "light",
    viewport: { width: Number(values.width), height: Number(values.height) },
  });
  page.on("console", (message) => {
    console.log(message.text());
  });
  page.on("pageerror", console.error);
  try {
    await new Playground(page).goto(host.url + (await address()));
    for (const step of steps) await take(page, step);
  } finally {
    await take(page, `shot:${output}`);
  }
} finally {
  await browser.close();
  host.close();
}
