import { isolateHistory } from "@codemirror/commands";
import type { EditorView } from "@codemirror/view";

import { type Edit, Positions } from "./positions.ts";

/** Makes edits as one step of the undo history. */
export function applyEdits(view: EditorView, edits: Edit[]): void {
  const positions = Positions.of(view.state.doc);
  view.dispatch({
    changes: edits.map(({ span, text }) => ({ ...positions.range(span), insert: text })),
    annotations: isolateHistory.of("full"),
  });
}

/** Replaces only the part that differs, so that the caret and the scroll stay where they can. */
export function replaceText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let [before, after] = [0, 0];
  while (before < shorter && old[before] === text[before]) before++;
  while (before + after < shorter && old.at(-1 - after) === text.at(-1 - after)) after++;
  view.dispatch({
    changes: {
      from: before,
      to: old.length - after,
      insert: text.slice(before, text.length - after),
    },
    annotations: isolateHistory.of("full"),
  });
}
