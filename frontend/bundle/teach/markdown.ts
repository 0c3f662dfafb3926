// Markdown as HTML. It is rendered here so that the page need not load a parser.

import { readFileSync } from "node:fs";
import path from "node:path";

import { highlightCode } from "@lezer/highlight";
import { Marked, type Token } from "marked";

import { language, style } from "../../script/editor/highlighting.ts";

const VIEWS = ["run", "call-graph", "regions", "constraints", "bounds"];
const PROGRAM_LINK = /^[^:?]+\.spi(\?|$)/;

/** A program, and how it opens. `teach/content.rs` reads it. */
export interface Program {
  source: string;
  view: string;
  /** It opens at the end of this instant. */
  instant: number | null;
}

/** Follows a link such as `server.spi?view=regions&instant=3` from the file `from`. */
export function readProgram(from: string, link: string): Program {
  const [file = "", query] = link.split("?");
  const { view = "run", instant, ...unknown } = Object.fromEntries(new URLSearchParams(query));
  if (!VIEWS.includes(view) || !/^\d+$/.test(instant ?? "0") || Object.keys(unknown).length > 0) {
    throw new Error(`${from}: ${link} may set only an instant, and a view: ${VIEWS.join(", ")}`);
  }
  const source = readFileSync(path.join(path.dirname(from), file), "utf8");
  return { source, view, instant: instant === undefined ? null : Number(instant) };
}

/** The blocks of a file, less its `claims`, which are for the tests. */
export function readBlocks(file: string): Token[] {
  const isClaims = (block: Token) => block.type === "code" && /^claims\b/.test(String(block.lang));
  const blocks = new Marked().lexer(readFileSync(file, "utf8"));
  return blocks.filter((block) => block.type !== "space" && !isClaims(block));
}

/** A link to a program becomes a button, which holds its index among `programs`. */
export function render(file: string, blocks: Token[]): { html: string; programs: Program[] } {
  const programs: Program[] = [];
  const marked = new Marked({
    renderer: {
      html: ({ text }) => escape(text),
      code: ({ text, lang }) =>
        `<pre tabindex="0"><code>${lang === "spi" ? highlight(text) : escape(text)}</code></pre>`,
      heading({ tokens, depth }) {
        const tag = `h${Math.min(depth + 1, 6)}`;
        return `<${tag}>${this.parser.parseInline(tokens)}</${tag}>`;
      },
      image({ href, text }) {
        const folder = path.basename(path.dirname(file));
        return `<img src="lessons/${escape(`${folder}/${href}`)}" alt="${escape(text)}">`;
      },
      link({ href, tokens }) {
        const label = this.parser.parseInline(tokens);
        if (href.startsWith("https://")) {
          return `<a href="${escape(href)}" target="_blank" rel="noreferrer">${label}</a>`;
        }
        if (!PROGRAM_LINK.test(href)) {
          throw new Error(`${file}: ${href} is neither a .spi file nor an https address`);
        }
        const index = programs.push(readProgram(file, href)) - 1;
        return `<button type="button" class="program-link" data-program="${index}">${label}</button>`;
      },
    },
  });
  // A table's empty corner is no heading.
  return { html: marked.parser(blocks).replaceAll("<th></th>", "<td></td>"), programs };
}

function highlight(code: string): string {
  let html = "";
  const putText = (text: string, classes: string) => {
    html += classes === "" ? escape(text) : `<span class="${classes}">${escape(text)}</span>`;
  };
  highlightCode(code, language.parser.parse(code), style, putText, () => (html += "\n"));
  return html;
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The text of a heading of this depth. */
export function headingOf(block: Token | undefined, depth: number): string | undefined {
  return block?.type === "heading" && block.depth === depth ? String(block.text) : undefined;
}

/** A paragraph as one line, in which backquotes mark code. */
export function paragraphOf(block: Token | undefined): string | undefined {
  return block?.type === "paragraph" ? String(block.text).replaceAll("\n", " ") : undefined;
}
