export type ToWorker =
  | { kind: "start"; module: WebAssembly.Module; lock: string }
  | { kind: "job"; name: string; request: string };

export type FromWorker =
  /** The worker holds its lock, and will until it dies. */
  { kind: "alive" } | { kind: "answer"; answer: string } | { kind: "failure"; message: string };
