// Starts the page. The scripts do only what needs a browser API or CodeMirror; Rust does the rest.

import start from "bindgen/page.js";

import { showFailure, watchForFailures } from "./browser/failure.ts";
import { watchMenus } from "./browser/menus.ts";
import { assetUrl } from "./browser/site.ts";
import { applySavedTheme } from "./browser/theme.ts";
import { prepareWorkers } from "./lane.ts";

watchForFailures();
applySavedTheme();
prepareWorkers();
watchMenus();
try {
  await start({ module_or_path: assetUrl(ASSETS.pageWasm) });
} catch (error) {
  showFailure(String(error));
}
document.getElementById("loading")?.remove();
