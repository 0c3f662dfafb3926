import { type Diagnostic as Lint, setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";

import { element } from "../browser/dom.ts";
import { applyEdits } from "./edits.ts";
import { type Edit, Positions, type Span } from "./positions.ts";

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  span: Span;
  hint: string | null;
  fixes: { title: string; edits: Edit[] }[];
}

export function showDiagnostics(view: EditorView, diagnostics: Diagnostic[]): void {
  const { doc } = view.state;
  const lints = diagnostics.map(({ severity, message, span, hint, fixes }): Lint => ({
    ...Positions.of(doc).range(span),
    severity,
    message,
    renderMessage: () =>
      element("div", "", ...prose(message), element("div", "muted", ...prose(hint ?? ""))),
    actions: fixes.map(({ title, edits }) => ({
      name: title,
      apply: () => {
        if (view.state.doc === doc) applyEdits(view, edits);
      },
    })),
  }));
  view.dispatch(setDiagnostics(view.state, lints));
}

/** Text in which backquotes mark code. */
export function prose(text: string): (Node | string)[] {
  return text.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));
}
