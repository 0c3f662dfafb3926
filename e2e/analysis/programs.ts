// The programs that the specs of the analysis views work on.

import { readFileSync } from "node:fs";
import path from "node:path";

import { PROJECT } from "../support/server.ts";

const sample = (name: string) =>
  readFileSync(path.join(PROJECT, "core/tests/cases", `${name}.spi`), "utf8");

export const SERVER = sample("certified/paper-server");
export const EXAMPLE_3 = sample("infeasible/paper-abc");
export const SPIN = sample("infeasible/spin");

export const READS_FOR_EVER = `signal s
thread Poll() = present s { Poll() } else 0
main = Poll()`;

export const UNANNOTATED = "thread Wait(s) = present s { pause.Wait(s) } else Wait(s)";

export const ODD_NAMES = `signal a_b', 答え
thread Écoute'(s) = emit s(1) | pause.Écoute'(s)
main = Écoute'(答え)`;

export function manyThreads(count: number): string {
  const thread = (_: unknown, number: number) =>
    `thread T${String(number)}(s) = emit s | pause.T${String((number + 1) % count)}(s)`;
  return Array.from({ length: count }, thread).join("\n");
}
