export type ToWorker =
  | { kind: "start"; module: WebAssembly.Module; lock: string }
  | { kind: "job"; name: string; request: Uint8Array };

export type FromWorker =
  /** The worker holds its lock, and will until it dies. */
  | { kind: "alive" }
  | { kind: "answer"; answer: Uint8Array }
  | { kind: "failure"; message: string };
