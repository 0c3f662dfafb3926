// The editor, as `src/editor/bridge.rs` sees it.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, nextDiagnostic, previousDiagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from "@codemirror/view";

import { type Assistant, assists, format } from "./assists.ts";
import { type Diagnostic, showDiagnostics } from "./diagnostics.ts";
import { applyEdits, replaceText } from "./edits.ts";
import { highlighting } from "./highlighting.ts";
import { type Hint, hints, showHints } from "./hints.ts";
import { type Layer, marks, scrollOnlyEditor, showMarks } from "./marks.ts";
import { type Edit, Positions, type Span } from "./positions.ts";

export class CodeEditor {
  readonly #view = new EditorView();
  readonly #isReadOnly: boolean;
  #extensions: Extension = [];
  #assistant: Assistant | undefined;

  constructor(isReadOnly: boolean) {
    this.#isReadOnly = isReadOnly;
  }

  connect(
    edited: (source: string) => void,
    pointed: (offset: number) => void,
    dropped: (file: File) => void,
    ask: Assistant["ask"],
    notify: Assistant["notify"],
  ): void {
    const report = ({ docChanged, state, transactions }: ViewUpdate) => {
      if (docChanged) {
        edited(state.doc.toString());
      } else if (transactions.some((transaction) => transaction.isUserEvent("select"))) {
        pointed(Positions.of(state.doc).offset(state.selection.main.head));
      }
    };
    const drop = ({ dataTransfer }: DragEvent) => {
      const file = dataTransfer?.files[0];
      if (file) dropped(file);
      return file !== undefined;
    };
    this.#assistant = { ask, notify };
    this.#extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      highlighting,
      bracketMatching(),
      marks,
      scrollOnlyEditor,
      assists(this.#assistant),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Source", tabindex: "0" }),
      EditorView.updateListener.of(report),
      this.#isReadOnly
        ? [EditorState.readOnly.of(true), EditorView.editable.of(false)]
        : [editing, EditorView.domEventHandlers({ drop })],
    ];
    this.reset("");
  }

  attach(holder: Element): void {
    holder.append(this.#view.dom);
  }

  reset(source: string): string {
    this.#view.setState(EditorState.create({ doc: source, extensions: this.#extensions }));
    this.#view.scrollDOM.scrollTop = 0;
    return this.#view.state.doc.toString();
  }

  apply(edits: string): void {
    applyEdits(this.#view, JSON.parse(edits) as Edit[]);
  }

  replace(source: string): void {
    replaceText(this.#view, source);
  }

  format(): void {
    if (this.#assistant) void format(this.#assistant, this.#view);
  }

  goTo(offset: number): void {
    const from = Positions.of(this.#view.state.doc).position(offset);
    this.#view.focus();
    this.#view.dispatch({
      selection: { anchor: from },
      effects: EditorView.scrollIntoView(from, { yMargin: 60 }),
    });
  }

  annotate(diagnostics: string, inferred: string): void {
    showDiagnostics(this.#view, JSON.parse(diagnostics) as Diagnostic[]);
    showHints(this.#view, JSON.parse(inferred) as Hint[]);
  }

  mark(layer: Layer, spans: string): void {
    showMarks(this.#view, layer, JSON.parse(spans) as Span[]);
  }
}

// Tab is left unbound, so that it moves the focus as everywhere else.
const editing = [
  history(),
  hints,
  lintGutter(),
  closeBrackets(),
  highlightActiveLine(),
  keymap.of([
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...historyKeymap,
    ...searchKeymap,
    { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
  ]),
];
