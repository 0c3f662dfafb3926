// The backend's tests have each format read by its real consumer. These test the way to them.

import { readFile } from "node:fs/promises";

import type { Playground } from "../support/playground.ts";
import { expect, test } from "../support/test.ts";
import { EXAMPLE_3, ODD_NAMES } from "./programs.ts";

async function exported(playground: Playground, item: string) {
  await playground.button("Export").click();
  const [download] = await Promise.all([playground.page.waitForEvent("download"), playground.button(item).click()]);
  return { name: download.suggestedFilename(), text: await readFile(await download.path(), "utf8") };
}

test("each item downloads its file", async ({ playground }) => {
  await playground.setSource(ODD_NAMES);
  for (const [item, ending, content] of [
    ["Call graph as SVG", "-call-graph.svg", ">Écoute'(s)</text>"],
    ["Call graph as DOT", "-call-graph.dot", `"Écoute'(s)\\n`],
    ["Calls within an instant as SVG", "-calls-within-an-instant.svg", "within an instant"],
    ["Regions as DOT", "-regions.dot", "a_b'"],
    ["Timeline as SVG", "-timeline.svg", ">答え</text>"],
    ["Timeline as VCD", "-timeline.vcd", "答え:number $end"],
    ["Program as LaTeX", "-program.tex", "\\overline{s}"],
    ["Inequalities as LaTeX", "-inequalities.tex", "\\geq_2"],
    ["Interpretation as LaTeX", "-interpretation.tex", "q_{"],
    ["All three as LaTeX", "-proof.tex", "\\section*{Inequalities}"],
    ["Certificate as JSON", "-certificate.json", '"version"'],
    ["Obligations as SMT-LIB", "-obligations.smt2", "(check-sat)"],
  ] as const) {
    const { name, text } = await exported(playground, item);
    expect(name.slice(-ending.length)).toBe(ending);
    expect(text).toContain(content);
  }
});

test("offers no certificate without a proof, and says why a run is missing", async ({ playground, page }) => {
  await playground.setSource(EXAMPLE_3.replace(/^main.*$/m, ""));
  await playground.button("Export").click();
  await expect(playground.button("Certificate as JSON")).toBeDisabled();
  await playground.expectAccessible();
  await playground.button("Timeline as VCD").click();
  await expect(page.locator(".toast")).toContainText(/Nothing was exported.*main/);

  await playground.setSource("thread A(");
  await playground.button("Export").click();
  await expect(playground.button("Call graph as SVG")).toBeDisabled();
});
