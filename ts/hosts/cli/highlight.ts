import { colorsFor } from "./terminal.ts";

/** Escapes are matched one by one, since a pattern for a whole string would overflow the stack on a long one. */
const PIECE = /\\.|"|[-\d][\d.eE+-]*|true|false|null/g;

/** Colours well-formed JSON for standard output. */
export function highlight(json: string): string {
  const { isColorSupported, blue, green, yellow, magenta } = colorsFor(process.stdout);
  if (!isColorSupported) return json;
  let shown = "";
  let done = 0;
  let stringStart: number | undefined;
  for (const { 0: piece, index } of json.matchAll(PIECE)) {
    if (stringStart === undefined && piece === '"') stringStart = index;
    else if (stringStart === undefined || piece === '"') {
      const [start, end] = [stringStart ?? index, index + piece.length];
      const color = piece === '"' ? (json[end] === ":" ? blue : green) : /^[tfn]/.test(piece) ? magenta : yellow;
      shown += json.slice(done, start) + color(json.slice(start, end));
      done = end;
      stringStart = undefined;
    }
  }
  return shown + json.slice(done);
}
