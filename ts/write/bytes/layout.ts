import type { ByteBuffer } from "./buffer.ts";
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  NEWLINE,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  VERBATIM,
} from "./characters.ts";
import { specialBytesIn } from "./strings.ts";

const SLICE = 4096;
/** The bytes of one token that are copied for each reservation. */
const RUN = 256;

/** Replaces the whitespace of well-formed JSON with JSON.stringify's. The text may come in pieces, cut between tokens. */
export class Layout {
  readonly #width: number;
  /** Four of the indenting character. */
  readonly #word: number;
  #depth = 0;
  #justOpened = false;

  /** `indent` is one level: spaces, a tab, or nothing to minify. */
  constructor(indent: string) {
    this.#width = indent.length;
    this.#word = indent === "" ? 0 : indent.charCodeAt(0) * 0x01010101;
  }

  copy(source: Uint8Array, out: ByteBuffer): void {
    const words = new DataView(source.buffer, source.byteOffset, source.length);
    // In slices, so that the engine optimises a function that has run to its end.
    for (let from = 0; from < source.length; ) {
      from = this.#copySlice(source, words, from, Math.min(from + SLICE, source.length), out);
    }
  }

  /** Copies the tokens that start before `to`, and gives the place after them. */
  #copySlice(source: Uint8Array, words: DataView, start: number, to: number, out: ByteBuffer): number {
    const indents = this.#width > 0;
    let from = start;
    while (from < to) {
      const byte = source[from];
      if (byte <= SPACE && byte !== VERBATIM) {
        from++;
        continue;
      }
      if (indents) {
        const closes = byte === CLOSE_ARRAY || byte === CLOSE_OBJECT;
        if (closes) this.#depth--;
        if (closes !== this.#justOpened) this.#breakLine(out);
        this.#justOpened = byte === OPEN_ARRAY || byte === OPEN_OBJECT;
        if (this.#justOpened) this.#depth++;
      }
      if (byte === QUOTE) from = copyString(source, words, from, out);
      else if (byte === VERBATIM) from = copyVerbatim(source, from, out);
      else if (byte === COMMA || byte === COLON || (byte | 0x20) >= OPEN_OBJECT) {
        from++;
        out.byte(byte);
        if (indents && byte === COMMA) this.#breakLine(out);
        else if (indents && byte === COLON) out.byte(SPACE);
      } else from = copyBareWord(source, from, out);
    }
    return from;
  }

  #breakLine(out: ByteBuffer): void {
    const count = this.#depth * this.#width;
    out.reserve(1 + count);
    out.bytes[out.at++] = NEWLINE;
    const { view, at } = out;
    for (let done = 0; done < count; done += 4) view.setUint32(at + done, this.#word, true);
    out.at = at + count;
  }
}

function copyVerbatim(source: Uint8Array, start: number, out: ByteBuffer): number {
  const end = source.indexOf(VERBATIM, start + 1);
  out.append(source.subarray(start + 1, end));
  return end + 1;
}

/** A number, `true`, `false` or `null`: up to `RUN` bytes of it. */
function copyBareWord(source: Uint8Array, start: number, out: ByteBuffer): number {
  out.reserve(RUN);
  const { bytes } = out;
  const shift = out.at - start;
  const end = Math.min(start + RUN, source.length);
  let from = start;
  for (; from < end; from++) {
    const byte = source[from];
    if (byte <= SPACE || byte === COMMA || (byte | 0x20) === CLOSE_OBJECT) break;
    bytes[from + shift] = byte;
  }
  out.at = from + shift;
  return from;
}

function copyString(source: Uint8Array, words: DataView, start: number, out: ByteBuffer): number {
  out.byte(QUOTE);
  const shift = out.at - start - 1;
  let from = start + 1;
  while (from < source.length) {
    out.reserve(RUN);
    const { bytes, view } = out;
    for (const last = Math.min(from + RUN, source.length) - 4; from <= last; from += 4) {
      const word = words.getInt32(from, true);
      view.setInt32(from + shift, word, true);
      const marks = specialBytesIn(word);
      if (marks === 0) continue;
      from += (31 - Math.clz32(marks & -marks)) >> 3;
      break;
    }
    const byte = source[from];
    bytes[from++ + shift] = byte;
    if (byte === BACKSLASH) bytes[from + shift] = source[from++];
    out.at = from + shift;
    if (byte === QUOTE) break;
  }
  return from;
}
