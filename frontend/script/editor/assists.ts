// Hover, completion, go to definition, quick fixes and formatting. The worker gives the answers.

import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { forEachDiagnostic } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { activateHover, EditorView, hoverTooltip, keymap } from "@codemirror/view";

import { element } from "../browser/dom.ts";
import { prose } from "./diagnostics.ts";
import { replaceText } from "./edits.ts";
import { Positions, type Span } from "./positions.ts";

interface Answers {
  hover: { span: Span; code: string; notes: string[] } | null;
  completions: { span: Span; items: { label: string; detail: string }[] };
  definition: Span | null;
  format: string | null;
}

export interface Assistant {
  /** Gives JSON, about the editor's present text. */
  ask(question: keyof Answers, offset: number): Promise<string | undefined>;
  notify(message: string): void;
}

/** Gives nothing if the text changed before the answer came. */
async function ask<Question extends keyof Answers>(
  assistant: Assistant,
  view: EditorView,
  question: Question,
  position = view.state.selection.main.head,
): Promise<Answers[Question] | undefined> {
  const { doc } = view.state;
  const json = await assistant.ask(question, Positions.of(doc).offset(position));
  const isFresh = json !== undefined && view.state.doc === doc;
  return isFresh ? (JSON.parse(json) as Answers)[question] : undefined;
}

export async function format(assistant: Assistant, view: EditorView): Promise<void> {
  const formatted = await ask(assistant, view, "format");
  if (formatted === undefined) return;
  if (formatted === null) assistant.notify("Mend the errors of syntax first.");
  else if (formatted === view.state.doc.toString()) assistant.notify("Already formatted.");
  else replaceText(view, formatted);
}

async function goToDefinition(assistant: Assistant, view: EditorView, position?: number) {
  const span = await ask(assistant, view, "definition", position);
  if (span === null) assistant.notify("Nothing here is defined in this program.");
  if (!span) return;
  const { from, to } = Positions.of(view.state.doc).range(span);
  view.dispatch({
    selection: { anchor: from, head: to },
    scrollIntoView: true,
    userEvent: "select",
  });
  view.focus();
}

function applyFixAtCaret(view: EditorView): boolean {
  const { from: lineStart, to: lineEnd } = view.state.doc.lineAt(view.state.selection.main.head);
  const caret = view.state.selection.main.head;
  const fixes: { distance: number; apply: () => void }[] = [];
  forEachDiagnostic(view.state, ({ actions }, from, to) => {
    const action = actions?.[0];
    if (!action || to < lineStart || from > lineEnd) return;
    fixes.push({
      distance: Math.max(from - caret, caret - to),
      apply: () => {
        action.apply(view, from, to);
      },
    });
  });
  fixes.sort((one, other) => one.distance - other.distance)[0]?.apply();
  return true;
}

export function assists(assistant: Assistant): Extension {
  const hover = hoverTooltip(
    async (view, position, side) => {
      const found = await ask(assistant, view, "hover", side < 0 ? position - 1 : position);
      if (!found) return null;
      const { from, to } = Positions.of(view.state.doc).range(found.span);
      const details = found.notes.map((line) => element("p", "muted prose", ...prose(line)));
      const dom = element("div", "hover", element("pre", "", found.code), ...details);
      dom.role = "status";
      return { pos: from, end: to, above: true, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );

  const complete = async (context: CompletionContext) => {
    const word = context.matchBefore(/[@\p{L}_][\p{L}\p{N}_']*/u);
    if (!context.view || !(word ?? context.explicit)) return null;
    const found = await ask(assistant, context.view, "completions", context.pos);
    if (!found) return null;
    const { from } = Positions.of(context.state.doc).range(found.span);
    const typed = context.state.sliceDoc(from, context.pos);
    // After a whole name, Enter must start a new line and not take a suggestion.
    if (!context.explicit && found.items.some(({ label }) => label === typed)) return null;
    return {
      from,
      options: found.items.map(({ label, detail }, rank) => ({
        label,
        detail,
        boost: -Math.min(rank, 99),
      })),
    };
  };

  const start =
    (action: (assistant: Assistant, view: EditorView) => Promise<void>) => (view: EditorView) => {
      void action(assistant, view);
      return true;
    };
  const showHover = (view: EditorView) => {
    const { from } = view.state.wordAt(view.state.selection.main.head) ?? view.state.selection.main;
    activateHover(view, from, 1, {
      until: ({ docChanged, selection }) => docChanged || !!selection,
    });
    return true;
  };

  return [
    hover,
    autocompletion({ override: [complete], icons: false }),
    keymap.of([
      { key: "F12", run: start(goToDefinition) },
      { key: "Shift-Alt-f", run: start(format) },
      { key: "Mod-.", run: applyFixAtCaret },
      { key: "Mod-i", run: showHover },
    ]),
    EditorView.domEventHandlers({
      mousedown(event, view) {
        const position = view.posAtCoords(event);
        if (!(event.ctrlKey || event.metaKey) || position === null) return false;
        void goToDefinition(assistant, view, position);
        return true;
      },
    }),
  ];
}
