// A worker that owns a module of the core, and answers one job at a time.

import { answer, initSync } from "worker-bindings";

import type { FromWorker, ToWorker } from "./protocol.ts";

function reply(message: FromWorker): void {
  postMessage(message);
}

function holdForLife(lock: string): void {
  if (!("locks" in navigator)) return;
  const forEver = () =>
    new Promise(() => {
      reply({ kind: "alive" });
    });
  navigator.locks.request(lock, forEver).catch(() => undefined);
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  try {
    if (data.kind === "start") {
      initSync({ module: data.module });
      holdForLife(data.lock);
    } else {
      reply({ kind: "answer", answer: answer(data.name, data.request) });
    }
  } catch (error) {
    reply({ kind: "failure", message: error instanceof Error ? error.message : String(error) });
  }
});
