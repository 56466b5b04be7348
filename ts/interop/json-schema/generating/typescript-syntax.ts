// A schema's text enters generated TypeScript only through these functions, which escape it.

import { isObject } from "../../../base/errors/describe.ts";
import { printable } from "../../../base/errors/printable.ts";
import { commentLines, indent } from "./names.ts";

export const WIDTH = 120;

/** Tells a bundler that it may drop the call which follows, with all that it holds. */
export const PURE = "/* @__PURE__ */";

export function block(open: string, lines: readonly string[], close: string): string {
  return lines.length === 0 ? open + close : [open, ...indent(lines, "  "), close].join("\n");
}

/** Writes a list on one line, unless an item spans several lines. */
export function list(open: "[" | "{", items: readonly string[]): string {
  const close = open === "[" ? "]" : "}";
  const line = items.join(", ");
  if (line.includes("\n"))
    return block(
      open,
      items.map((item) => `${item},`),
      close,
    );
  return open === "{" && line !== "" ? `{ ${line} }` : open + line + close;
}

export function propertyName(key: string): string {
  // Unless it is computed, this key sets the prototype of an object literal.
  if (key === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : literalOf(key);
}

export function literalOf(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return list("[", value.map(literalOf));
  if (!isObject(value)) return printable(JSON.stringify(value) ?? "undefined");
  return list(
    "{",
    Object.entries(value).map(([key, member]) => `${propertyName(key)}: ${literalOf(member)}`),
  );
}

/** Wraps `line` to `width`, and repeats its indentation on each line. A longer word stays whole. */
function wrapWords(line: string, width: number): string[] {
  const margin = /^ {0,20}/.exec(line)?.[0] ?? "";
  const lines = [margin];
  for (const [word] of line.slice(margin.length).matchAll(/ *[^ ]+/g)) {
    const last = lines[lines.length - 1];
    if (last === margin || last.length + word.length <= width) lines[lines.length - 1] += word;
    else lines.push(margin + word.trimStart());
  }
  return lines;
}

/** Writes a doc comment that still fits the width when it is indented by one level. */
export function docComment(description: string | undefined): string[] {
  // The second escape keeps the text from being a directive, such as @ts-ignore.
  const lines = commentLines(description).map((line) => line.replaceAll("*/", "*\\/").replace(/(?<!\w)@/g, "\\@"));
  const short = lines.map((line) => `/** ${line} */`);
  if (short.length < 2 && short.every((line) => line.length <= WIDTH - "  ".length)) return short;
  const wrapped = lines.flatMap((line) => wrapWords(line, WIDTH - "   * ".length));
  return ["/**", ...wrapped.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** Masks every string in `code` with quotes, keeping all offsets. `code` must have no comments. */
export function withoutStrings(code: string): string {
  return code.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, (text) => '"'.repeat(text.length));
}

export function namesIn(code: string): string[] {
  return withoutStrings(code).match(/\w+/g) ?? [];
}
