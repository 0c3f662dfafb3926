import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";

const MEDIA_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};

/** A plain file server on the loopback, which has `folder` at `mount` (such as `/course/spi/`). */
export async function hostFolder(folder: string, mount = "/", { knowsWasm = true } = {}) {
  const types = knowsWasm ? { ...MEDIA_TYPES, ".wasm": "application/wasm" } : MEDIA_TYPES;
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://host");
    const file = pathname === mount ? "index.html" : pathname.slice(mount.length);
    const missing = () => response.writeHead(404).end();
    if (!pathname.startsWith(mount)) return void missing();
    const type = types[path.extname(file)] ?? "application/octet-stream";
    readFile(path.join(folder, file)).then(
      (content) => response.writeHead(200, { "content-type": type }).end(content),
      missing,
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${mount}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
