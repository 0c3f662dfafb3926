// Inferred annotations, shown where they would be written. A click writes one in.

import { StateEffect, StateField, type Text } from "@codemirror/state";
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

/** The hints of one place. Those that would start a line stand in a row above it. */
class HintsWidget extends WidgetType {
  readonly #hints: Hint[];
  readonly #isRow: boolean;

  constructor(hints: Hint[], isRow: boolean) {
    super();
    this.#hints = hints;
    this.#isRow = isRow;
  }

  override eq(other: HintsWidget): boolean {
    return (
      other.#isRow === this.#isRow && JSON.stringify(other.#hints) === JSON.stringify(this.#hints)
    );
  }

  override toDOM(view: EditorView): HTMLElement {
    const group = document.createElement(this.#isRow ? "div" : "span");
    if (this.#isRow) group.className = "hint-row";
    group.append(...this.#hints.map((hint) => hintButton(view, hint)));
    return group;
  }

  // The editor handles the rest, or the browser would leave the caret in here and drop what is typed.
  override ignoreEvent({ target }: Event): boolean {
    return target instanceof HTMLButtonElement;
  }
}

function hintButton(view: EditorView, { text, edits }: Hint): HTMLElement {
  // A word joiner keeps the arrow on one line.
  const hint = button("hint", text.trim().replaceAll("->", "-\u2060>"), () => {
    applyEdits(view, edits);
  });
  // Tab leaves the editor at once; the toolbar writes hints in for keyboard users.
  hint.tabIndex = -1;
  hint.disabled = edits.length === 0;
  hint.title = hint.disabled ? "Inferred." : "Inferred. Click to write it in.";
  return hint;
}

function startsLine(text: Text, position: number): boolean {
  return text.lineAt(position).from === position;
}

/** Chromium places no caret when Tab enters a text that starts with a row of hints. */
const caretOnFocus = EditorView.domEventObservers({
  focus(_event, view) {
    if (!getSelection()?.anchorNode) view.focus();
  },
});

const setHints = StateEffect.define<DecorationSet>();

/** Hints stay through an edit, so that the text does not jump, but cannot be used until renewed. */
export const hints = StateField.define<{ decorations: DecorationSet; isStale: boolean }>({
  create: () => ({ decorations: Decoration.none, isStale: false }),
  update(value, { changes, docChanged, effects, newDoc }) {
    for (const effect of effects) {
      if (effect.is(setHints)) return { decorations: effect.value, isStale: false };
    }
    if (!docChanged) return value;
    // A row whose line was joined to the one before would cut that line in two.
    const decorations = value.decorations.map(changes).update({
      filter: (from, _to, { spec }) =>
        !(spec as { block: boolean }).block || startsLine(newDoc, from),
    });
    return { decorations, isStale: true };
  },
  provide: (field) => [
    EditorView.decorations.from(field, ({ decorations }) => decorations),
    EditorView.editorAttributes.from(field, ({ isStale }) => ({
      class: isStale ? "stale-hints" : "",
    })),
    caretOnFocus,
  ],
});

export function showHints(view: EditorView, shown: Hint[]): void {
  const positions = Positions.of(view.state.doc);
  const places = new Map<number, Hint[]>();
  for (const hint of shown) {
    const position = positions.position(hint.span.start);
    places.set(position, [...(places.get(position) ?? []), hint]);
  }
  const widgets = [...places].map(([position, hints]) => {
    const block = startsLine(view.state.doc, position);
    // Typing at the start of a line goes after its hints, and typing after a name before them.
    const side = block ? -1 : 1;
    return Decoration.widget({ widget: new HintsWidget(hints, block), block, side }).range(position);
  });
  view.dispatch({ effects: setHints.of(Decoration.set(widgets, true)) });
}
