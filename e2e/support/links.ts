import { deflateSync } from "node:zlib";

/** The end of a share document's self-contained link, from `#` on. */
export function selfContainedFragment(document: object): string {
  return `#spi=${deflateSync(JSON.stringify(document)).toString("base64url")}`;
}
