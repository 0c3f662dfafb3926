// The last resort, in plain DOM: after a panic the page's wasm cannot be trusted to draw.

import { EditorView } from "@codemirror/view";

import { button, element } from "./dom.ts";
import { download } from "./files.ts";

/** An exception that crosses wasm leaves Rust's state as broken as a panic does. */
export function watchForFailures(): void {
  const inspect = (error: unknown) => {
    if (error instanceof Error && error.stack?.includes("wasm-function"))
      showFailure(error.message);
  };
  addEventListener("error", (event) => {
    inspect(event.error);
  });
  addEventListener("unhandledrejection", (event) => {
    inspect(event.reason);
  });
}

export function showFailure(cause: string): void {
  if (document.querySelector(".failure")) return;
  const editor = EditorView.findFromDOM(document.body);
  const summary = editor
    ? "The page ran into a fault of its own. Your program is still in the editor."
    : "The playground could not start.";
  const banner = element(
    "div",
    "notice bad failure",
    element("p", "", element("strong", "", summary), " ", cause),
    button("button", "Reload", () => {
      location.reload();
    }),
  );
  if (editor) {
    banner.append(
      button("button", "Download the program", () => {
        download("program.spi", "text/plain", editor.state.doc.toString());
      }),
    );
  }
  banner.role = "alert";
  document.body.prepend(banner);
}
