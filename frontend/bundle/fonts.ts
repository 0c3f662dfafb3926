// Cuts the fonts down to the weights and features that the styles use. Every character stays.

import { readFile } from "node:fs/promises";

import type { Plugin } from "esbuild";
import subsetFont from "subset-font";

/** As in `static/styles/base.css`. */
const WEIGHTS = { min: 400, max: 700 };
const FEATURES = ["ccmp", "kern", "mark", "mkmk", "tnum"];
/** The copyright, and the licence with its address. */
const NOTICES = [0, 13, 14];
const CHARACTERS = String.fromCodePoint(...Array(0xd800).keys());

export const trimmedFonts: Plugin = {
  name: "trimmed fonts",
  setup(build) {
    build.onLoad({ filter: /\.woff2$/ }, async ({ path }) => {
      const options = {
        keepFeatures: FEATURES,
        preserveNameIds: NOTICES,
        ...(path.includes("-wght-") && { variationAxes: { wght: WEIGHTS } }),
      };
      return { contents: await subsetFont(await readFile(path), CHARACTERS, options), loader: "file" };
    });
  },
};
