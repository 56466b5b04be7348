import { BACKSLASH, CLOSE_BRACE, COLON, COMMA, LF, OPEN_BRACE, QUOTE, SPACE } from "../../base/ascii.ts";
import type { ByteBuffer } from "./buffer.ts";
import { VERBATIM } from "./characters.ts";
import { specialBytesIn } from "./strings.ts";

const SLICE = 4096;
/** The bytes of one token that are copied for each reservation. */
const RUN = 256;

/** Replaces the whitespace of well-formed JSON with JSON.stringify's. The text may come in pieces, cut between tokens. */
export class Layout {
  readonly #width: number;
  /** Eight of the indenting character, as a double. */
  readonly #word: number;
  #depth = 0;
  #justOpened = false;

  /** `indent` is one level: spaces, a tab, or nothing to minify. */
  constructor(indent: string) {
    this.#width = indent.length;
    this.#word = indent === "" ? 0 : new Float64Array(new Uint8Array(8).fill(indent.charCodeAt(0)).buffer)[0];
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
    const width = this.#width;
    const word = this.#word;
    let depth = this.#depth;
    let justOpened = this.#justOpened;
    let from = start;
    while (from < to) {
      const byte = source[from];
      if (byte <= SPACE && byte !== VERBATIM) {
        from++;
        continue;
      }
      // One reservation serves a line break, a short token, and the punctuation after it.
      out.reserve(2 * RUN + 2 * width * depth);
      const { bytes, view } = out;
      let at = out.at;
      // A square bracket differs from its brace in the bit 0x20.
      const closes = (byte | 0x20) === CLOSE_BRACE;
      if (closes) depth--;
      if (closes !== justOpened && width > 0) at = breakLine(view, at, depth * width, word);
      justOpened = (byte | 0x20) === OPEN_BRACE;
      if (justOpened) depth++;
      let end = from + 1;
      if (byte === QUOTE) end = copyPlainString(words, from, source.length, view, at);
      else if (byte === COMMA || byte === COLON) end = from;
      else if (justOpened || closes) bytes[at] = byte;
      else end = byte === VERBATIM ? -1 : copyBareWord(source, from, bytes, at);
      if (end < 0) {
        out.at = at;
        from = byte === QUOTE ? copyString(source, words, from, out) : copyVerbatim(source, from, out);
        continue;
      }
      at += end - from;
      from = end;
      const next = from < source.length ? source[from] : 0;
      if (next === COMMA || next === COLON) {
        bytes[at++] = source[from++];
        if (width > 0 && next === COMMA) at = breakLine(view, at, depth * width, word);
        else if (width > 0) bytes[at++] = SPACE;
      }
      out.at = at;
    }
    this.#depth = depth;
    this.#justOpened = justOpened;
    return from;
  }
}

function breakLine(view: DataView, at: number, count: number, word: number): number {
  view.setUint8(at, LF);
  for (let done = 1; done <= count; done += 8) view.setFloat64(at + done, word, true);
  return at + 1 + count;
}

/** Copies a string of under `RUN` bytes without escapes, and gives the place after it, or else -1. */
function copyPlainString(words: DataView, start: number, limit: number, view: DataView, at: number): number {
  const shift = at - start;
  view.setUint8(at, QUOTE);
  for (let from = start + 1, last = Math.min(start + RUN, limit) - 4; from <= last; from += 4) {
    const word = words.getInt32(from, true);
    view.setInt32(from + shift, word, true);
    const marks = specialBytesIn(word);
    if (marks === 0) continue;
    const place = from + ((31 - Math.clz32(marks & -marks)) >> 3);
    return words.getUint8(place) === QUOTE ? place + 1 : -1;
  }
  return -1;
}

function copyVerbatim(source: Uint8Array, start: number, out: ByteBuffer): number {
  const end = source.indexOf(VERBATIM, start + 1);
  out.append(source.subarray(start + 1, end));
  return end + 1;
}

/** A number, `true`, `false` or `null`: up to `RUN` bytes of it. */
function copyBareWord(source: Uint8Array, start: number, bytes: Uint8Array, at: number): number {
  const shift = at - start;
  const end = Math.min(start + RUN, source.length);
  let from = start;
  for (; from < end; from++) {
    const byte = source[from];
    if (byte <= SPACE || byte === COMMA || (byte | 0x20) === CLOSE_BRACE) break;
    bytes[from + shift] = byte;
  }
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
