// Inferred annotations, shown where they would be written. A click writes one in.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";

import { button } from "../browser/dom.ts";
import { applyEdits } from "./edits.ts";
import { type Edit, Positions, type Span } from "./positions.ts";

export interface Hint {
  /** The text belongs at its start. */
  span: Span;
  text: string;
  /** Empty where the syntax cannot say what was inferred. */
  edits: Edit[];
}

class HintWidget extends WidgetType {
  readonly #hint: Hint;

  constructor(hint: Hint) {
    super();
    this.#hint = hint;
  }

  override eq(other: HintWidget): boolean {
    return JSON.stringify(other.#hint) === JSON.stringify(this.#hint);
  }

  override toDOM(view: EditorView): HTMLElement {
    const { text, edits } = this.#hint;
    const hint = button("hint", text.trim(), () => {
      applyEdits(view, edits);
    });
    // Tab leaves the editor at once; the toolbar writes hints in for keyboard users.
    hint.tabIndex = -1;
    hint.disabled = edits.length === 0;
    hint.title = hint.disabled ? "Inferred." : "Inferred. Click to write it in.";
    return hint;
  }
}

const setHints = StateEffect.define<DecorationSet>();

/** Hints stay through an edit, so that the text does not jump, but cannot be used until renewed. */
export const hints = StateField.define<{ decorations: DecorationSet; isStale: boolean }>({
  create: () => ({ decorations: Decoration.none, isStale: false }),
  update(value, { changes, docChanged, effects }) {
    for (const effect of effects) {
      if (effect.is(setHints)) return { decorations: effect.value, isStale: false };
    }
    return docChanged ? { decorations: value.decorations.map(changes), isStale: true } : value;
  },
  provide: (field) => [
    EditorView.decorations.from(field, ({ decorations }) => decorations),
    EditorView.editorAttributes.from(field, ({ isStale }) => ({
      class: isStale ? "stale-hints" : "",
    })),
  ],
});

export function showHints(view: EditorView, shown: Hint[]): void {
  const positions = Positions.of(view.state.doc);
  const widgets = shown.map((hint) => {
    const position = positions.position(hint.span.start);
    // Typing at the start of a line goes after its hints, and typing after a name before them.
    const side = view.state.doc.lineAt(position).from === position ? -1 : 1;
    return Decoration.widget({ widget: new HintWidget(hint), side }).range(position);
  });
  view.dispatch({ effects: setHints.of(Decoration.set(widgets, true)) });
}
