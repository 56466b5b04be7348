// A schema's text enters generated TypeScript only through these.

import { isObject } from "../../../base/errors/describe.ts";
import { printable } from "../../../base/errors/printable.ts";
import { commentLines, indent } from "./names.ts";

const MAX_INLINE_WIDTH = 90;

export function block(open: string, lines: readonly string[], close: string): string {
  return lines.length === 0 ? open + close : [open, ...indent(lines, "  "), close].join("\n");
}

/** On one line if it is short, and otherwise an item a line. */
export function list(open: "[" | "{", items: readonly string[]): string {
  const close = open === "[" ? "]" : "}";
  const line = items.join(", ");
  if (line.length > MAX_INLINE_WIDTH || line.includes("\n"))
    return block(
      open,
      items.map((item) => `${item},`),
      close,
    );
  return open === "{" && line !== "" ? `{ ${line} }` : open + line + close;
}

export function propertyName(key: string): string {
  // Not computed, this key would set the prototype.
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

export function docComment(description: string | undefined): string[] {
  // The second escape keeps the text from being a directive, such as @ts-ignore.
  const lines = commentLines(description).map((line) => line.replaceAll("*/", "*\\/").replace(/(?<!\w)@/g, "\\@"));
  if (lines.length < 2) return lines.map((line) => `/** ${line} */`);
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** For generated code without comments. */
export function withoutStrings(code: string): string {
  return code.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, '""');
}

export function namesIn(code: string): string[] {
  return withoutStrings(code).match(/\w+/g) ?? [];
}
