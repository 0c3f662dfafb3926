// The core counts UTF-8 bytes, and CodeMirror UTF-16 units.

import type { Text } from "@codemirror/state";

export interface Span {
  start: number;
  end: number;
}

export interface Edit {
  span: Span;
  text: string;
}

export class Positions {
  /** For each position in the text, and for its end, the offset in bytes. */
  readonly #offsets: Uint32Array;

  static readonly #known = new WeakMap<Text, Positions>();

  static of(doc: Text): Positions {
    const positions = Positions.#known.get(doc) ?? new Positions(doc.toString());
    Positions.#known.set(doc, positions);
    return positions;
  }

  private constructor(text: string) {
    this.#offsets = new Uint32Array(text.length + 1);
    let offset = 0;
    for (let position = 0; position < text.length; position++) {
      const unit = text.charCodeAt(position);
      const isSurrogate = unit >= 0xd800 && unit < 0xe000;
      offset += unit < 0x80 ? 1 : unit < 0x800 || isSurrogate ? 2 : 3;
      this.#offsets[position + 1] = offset;
    }
  }

  offset(position: number): number {
    return this.#offsets[position] ?? 0;
  }

  /** An offset past the end gives the end. */
  position(offset: number): number {
    let [low, high] = [0, this.#offsets.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.offset(middle) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  range({ start, end }: Span): { from: number; to: number } {
    return { from: this.position(start), to: this.position(Math.max(start, end)) };
  }
}
