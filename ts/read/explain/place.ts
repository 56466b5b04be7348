import { CR, LF } from "../../base/ascii.ts";
import type { Place } from "../../base/errors/json-error.ts";
import { decodeLoosely } from "../../base/unicode.ts";

const CONTEXT_BYTES = 60;

/** Decodes text for display. Bytes that are not UTF-8 become U+FFFD. */
export function excerpt(bytes: Uint8Array, start: number, end: number): string {
  return decodeLoosely(bytes.subarray(Math.max(0, start), end));
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** Gives a function from ascending offsets to positions. A line ends with LF, CRLF or CR. A byte-order mark has no column. */
export function positionsIn(bytes: Uint8Array): (offset: number) => Pick<Place, "offset" | "line" | "column"> {
  let [line, column, at] = [1, 1, hasMark(bytes) ? 3 : 0];
  return (offset) => {
    const passed = bytes.subarray(0, offset);
    let lineStart = at;
    for (const ending of [LF, CR]) {
      for (let end = passed.indexOf(ending, at); end >= 0; end = passed.indexOf(ending, end + 1)) {
        if (ending === CR && bytes[end + 1] === LF) continue;
        line++;
        column = 1;
        lineStart = Math.max(lineStart, end + 1);
      }
    }
    column += countCharacters(bytes, lineStart, offset);
    at = Math.max(lineStart, offset);
    return { offset, line, column };
  };
}

/** Minified JSON is one long line, so this takes four bytes at a time. */
function countCharacters(bytes: Uint8Array, start: number, end: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  let count = 0;
  for (let at = start; at < end; at++) {
    for (; at + 4 < end && (view.getInt32(at) & 0x80808080) === 0; at += 4) count += 4;
    if (!isContinuation(bytes[at])) count++;
  }
  return count;
}

function hasMark(bytes: Uint8Array): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

export function placeAt(bytes: Uint8Array, offset: number): Place {
  const { line, column } = positionsIn(bytes)(offset);
  // This walks back to the start of the line, but no further than the text that is shown.
  let lineStart = offset;
  for (let left = column - 1; left > 0 && lineStart >= offset - CONTEXT_BYTES; )
    if (!isContinuation(bytes[--lineStart])) left--;

  let from = Math.max(lineStart, offset - CONTEXT_BYTES);
  while (from < offset && isContinuation(bytes[from])) from++;
  let to = offset + CONTEXT_BYTES;
  for (let step = 0; step < 3 && isContinuation(bytes[to]); step++) to--;
  const [after, ...laterLines] = excerpt(bytes, offset, to).split(/[\r\n]/);
  return {
    offset,
    line,
    column,
    before: (from > lineStart ? "…" : "") + excerpt(bytes, from, offset),
    after: after + (laterLines.length === 0 && to < bytes.length ? "…" : ""),
    inputLength: bytes.length,
  };
}
