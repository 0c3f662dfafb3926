// Colours by spelling alone. Whatever needs the program's meaning comes from the worker.

import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import { tags } from "@lezer/highlight";

const KEYWORDS = new Set(
  (
    "type region const signal fun thread main input " +
    "emit present pause if then else match new for in"
  ).split(" "),
);
const TYPES = new Set(["unit", "bool", "nat", "list", "sig"]);
const CONSTANTS = new Set(["true", "false", "nil"]);
const NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_'’]*/u;

interface State {
  inComment: boolean;
}

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match("/*")) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^@\w*/)) return "annotation";
  if (stream.match(/^\d+/)) return "number";
  if (stream.match(NAME)) return nameStyle(stream);
  if (stream.match(/^[-+*/%=<>!|&:→≤≥≠]/)) return "operator";
  stream.next();
  return null;
}

function nameStyle(stream: StringStream): string | null {
  const name = stream.current();
  if (KEYWORDS.has(name)) return "keyword";
  if (TYPES.has(name)) return "typeName";
  if (CONSTANTS.has(name)) return "number";
  if (/^\p{Lu}/u.test(name)) return "className";
  const isSignal = /\b(emit|present)\s+$/.test(
    stream.string.slice(Math.max(0, stream.start - 12), stream.start),
  );
  return stream.peek() === "(" && !isSignal ? "variableName.function" : null;
}

export const language = StreamLanguage.define<State>({
  name: "spi",
  startState: () => ({ inComment: false }),
  token,
  languageData: {
    commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
    closeBrackets: { brackets: ["(", "[", "{"] },
    wordChars: "'",
  },
});

export const style = HighlightStyle.define([
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.annotation, class: "token-annotation" },
  { tag: tags.number, class: "token-number" },
  { tag: tags.typeName, class: "token-type" },
  { tag: tags.className, class: "token-thread" },
  { tag: tags.function(tags.variableName), class: "token-function" },
  { tag: tags.operator, class: "token-operator" },
]);

export const highlighting = [language, syntaxHighlighting(style)];
