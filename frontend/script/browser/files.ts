import { element } from "./dom.ts";

/** Long enough for the browser to have started the download. */
const RELEASE_AFTER_MILLISECONDS = 60_000;

export function download(name: string, type: string, text: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, RELEASE_AFTER_MILLISECONDS);
}

/** Rejects where the browser has no clipboard for this page, as over plain HTTP. */
export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
}
