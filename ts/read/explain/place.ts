import { CR, LF } from "../../base/ascii.ts";
import type { Place } from "../../base/errors/json-error.ts";
import { decodeLoosely } from "../../base/unicode.ts";

const CONTEXT_BYTES = 60;

/** For showing. Bytes that are not UTF-8 become U+FFFD. */
export function excerpt(bytes: Uint8Array, start: number, end: number): string {
  return decodeLoosely(bytes.subarray(Math.max(0, start), end));
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** A line ends with LF, CRLF or CR. A byte-order mark takes no column. */
export function placeAt(bytes: Uint8Array, offset: number): Place {
  const before = bytes.subarray(0, offset);
  let line = 1;
  let lineStart = before[0] === 0xef && before[1] === 0xbb && before[2] === 0xbf ? 3 : 0;
  for (const ending of [LF, CR]) {
    for (let at = before.indexOf(ending); at >= 0; at = before.indexOf(ending, at + 1)) {
      if (ending === CR && bytes[at + 1] === LF) continue;
      line++;
      lineStart = Math.max(lineStart, at + 1);
    }
  }
  let column = 1;
  for (let at = lineStart; at < offset; at++) if (!isContinuation(bytes[at])) column++;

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
  };
}
