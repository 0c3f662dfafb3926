import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";

export const PROJECT = path.resolve(import.meta.dirname, "../..");
export const SPI_BINARY = process.env.SPI_BINARY ?? path.join(PROJECT, "target/debug/spi");
/** `SPI_SITE` names a site to use in place of the binary's own. */
export const SITE_FLAGS = process.env.SPI_SITE
  ? ["--site", path.resolve(process.env.SPI_SITE)]
  : [];

/** The real `spi serve`, on a free port of the loopback and a database of its own. */
export class Server {
  /** The site's root, ending in a slash. A restart keeps it. */
  url = "";
  /** All that the server has printed. */
  log = "";
  readonly #folder: string;
  readonly #flags: string[];
  #process: ChildProcess | undefined;

  private constructor(folder: string, flags: string[]) {
    this.#folder = folder;
    this.#flags = flags;
  }

  static async create(flags: string[] = []): Promise<Server> {
    const server = new Server(await mkdtemp(path.join(tmpdir(), "spi-e2e-")), flags);
    await server.start();
    return server;
  }

  async start(): Promise<void> {
    const port = this.url ? new URL(this.url).port : "0";
    const child = spawn(SPI_BINARY, ["serve", "--port", port, ...SITE_FLAGS, ...this.#flags], {
      cwd: this.#folder,
    });
    this.#process = child;
    const logStart = this.log.length;
    this.url = await new Promise((resolve, reject) => {
      const read = (chunk: Buffer) => {
        this.log += chunk.toString();
        const address = /(http:\/\/[\w.]+:\d+)\D/.exec(this.log.slice(logStart))?.[1];
        if (address) resolve(`${address}/`);
      };
      child.stdout.on("data", read);
      child.stderr.on("data", read);
      child.on("error", reject);
      child.on("exit", () => {
        reject(new Error(`spi serve ended:\n${this.log}`));
      });
    });
  }

  async stop(): Promise<void> {
    const child = this.#process;
    this.#process = undefined;
    if (child?.exitCode !== null) return;
    const exited = once(child, "exit");
    child.kill("SIGKILL");
    await exited;
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  async dispose(): Promise<void> {
    await this.stop();
    await rm(this.#folder, { recursive: true, force: true });
  }

  /** Stores a share document, and gives its id. */
  async share(document: object): Promise<string> {
    const response = await fetch(`${this.url}api/shares`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(document),
    });
    if (response.status !== 201) throw new Error(await response.text());
    return ((await response.json()) as { id: string }).id;
  }
}
