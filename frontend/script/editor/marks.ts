// Places in the source that other views point at, in layers that are replaced independently.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import { Positions, type Span } from "./positions.ts";

const LAYERS = ["picked", "step", "thread"] as const;

export type Layer = (typeof LAYERS)[number];

const setLayer = StateEffect.define<{ layer: Layer; decorations: DecorationSet }>();

export const marks = LAYERS.map((layer) =>
  StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(decorations, { docChanged, effects }) {
      for (const effect of effects) {
        if (effect.is(setLayer) && effect.value.layer === layer) return effect.value.decorations;
      }
      return docChanged ? Decoration.none : decorations;
    },
    provide: (field) => EditorView.decorations.from(field),
  }),
);

export function showMarks(view: EditorView, layer: Layer, spans: Span[]): void {
  const positions = Positions.of(view.state.doc);
  const mark = Decoration.mark({ class: `mark-${layer}` });
  const ranges = spans.map((span) => positions.range(span)).filter(({ from, to }) => from < to);
  const decorations = Decoration.set(
    ranges.map(({ from, to }) => mark.range(from, to)),
    true,
  );
  const effects: StateEffect<unknown>[] = [setLayer.of({ layer, decorations })];
  const [first] = ranges;
  if (first && layer !== "thread" && !view.hasFocus)
    effects.push(EditorView.scrollIntoView(first.from));
  view.dispatch({ effects });
}

/** Scrolls the editor alone: on a phone, the page must not jump away from the button just pressed. */
export const scrollOnlyEditor = EditorView.scrollHandler.of((view, { head }) => {
  if (view.hasFocus) return false;
  const { top, bottom } = view.lineBlockAt(head);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom + view.defaultLineHeight > scrollTop + clientHeight) {
    view.scrollDOM.scrollTop = top - clientHeight / 3;
  }
  return true;
});
