// A queue of jobs in front of one Web Worker, which is replaced whenever it is stopped or dies.

import { assetUrl } from "./browser/site.ts";
import { compile } from "./browser/wasm.ts";
import type { FromWorker, ToWorker } from "./worker/protocol.ts";

interface Job {
  name: string;
  request: Uint8Array;
  /** Settles with the answer, or with nothing if the job was cancelled. */
  resolve: (answer: Uint8Array | undefined) => void;
  reject: (error: Error) => void;
  deaths: number;
}

/** A job that outlives this many workers is taken to be what kills them. */
const MOST_DEATHS = 2;

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiles the core once for all workers, so that replacing one takes milliseconds. */
function load(): Promise<WebAssembly.Module> {
  return (compiled ??= fetch(assetUrl(ASSETS.workerWasm))
    .then(compile)
    .catch((error: unknown) => {
      compiled = undefined;
      throw error;
    }));
}

/** Starts fetching the core early. A failure is reported to the first job that needs it. */
export function prepareWorkers(): void {
  load().catch(() => undefined);
}

export class Lane {
  readonly #name: string;
  #worker: Worker | undefined;
  #running: Job | undefined;
  #waiting: Job[] = [];

  constructor(name: string) {
    this.#name = name;
  }

  call(name: string, request: Uint8Array): Promise<Uint8Array | undefined> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ name, request, resolve, reject, deaths: 0 });
      this.#advance();
    });
  }

  /** Drops every job. The worker is replaced only if it is in the middle of one. */
  cancel(): void {
    for (const job of this.#waiting.splice(0)) job.resolve(undefined);
    if (!this.#running) return;
    this.#stop()?.resolve(undefined);
    this.#advance();
  }

  #advance(): void {
    load().then(
      (module) => {
        const worker = (this.#worker ??= this.#start(module));
        if (this.#running) return;
        this.#running = this.#waiting.shift();
        if (!this.#running) return;
        const { name, request } = this.#running;
        worker.postMessage({ kind: "job", name, request } satisfies ToWorker);
      },
      (error: unknown) => {
        const failure = new Error(`a part of the page could not be loaded (${String(error)})`);
        for (const job of this.#waiting.splice(0)) job.reject(failure);
      },
    );
  }

  #start(module: WebAssembly.Module): Worker {
    const script = assetUrl(ASSETS.workerScript);
    const worker = new Worker(script, { type: "module", name: this.#name });
    const lock = `spi worker ${crypto.getRandomValues(new Uint32Array(2)).join()}`;
    const died = () => {
      if (worker === this.#worker) this.#recover();
    };
    worker.addEventListener("error", died);
    worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.#worker) return;
      if (data.kind === "alive") {
        // No event tells of a worker that the browser ended, but its lock comes free.
        void navigator.locks.request(lock, died);
        return;
      }
      if (data.kind === "answer") {
        this.#running?.resolve(data.answer);
        this.#running = undefined;
      } else {
        this.#stop()?.reject(new Error(data.message));
      }
      if (this.#waiting.length > 0) this.#advance();
    });
    worker.postMessage({ kind: "start", module, lock } satisfies ToWorker);
    return worker;
  }

  #recover(): void {
    const job = this.#stop();
    if (job && ++job.deaths < MOST_DEATHS) this.#waiting.unshift(job);
    else job?.reject(new Error("the worker stopped, perhaps for lack of memory"));
    if (this.#waiting.length > 0) this.#advance();
  }

  /** Ends the worker, and gives the job that it was running. */
  #stop(): Job | undefined {
    const job = this.#running;
    this.#worker?.terminate();
    this.#worker = this.#running = undefined;
    return job;
  }
}
