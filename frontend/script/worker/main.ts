// A worker that owns the core, and answers one job at a time.

import { answer, hasJob, initSync, loadAllJobs } from "bindgen/worker.js";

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

async function receive(message: ToWorker): Promise<void> {
  if (message.kind === "start") {
    initSync({ module: message.module });
    holdForLife(message.lock);
  } else {
    if (!hasJob(message.name)) await loadAllJobs();
    reply({ kind: "answer", answer: answer(message.name, message.request) });
  }
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  receive(data).catch((error: unknown) => {
    reply({ kind: "failure", message: error instanceof Error ? error.message : String(error) });
  });
});
