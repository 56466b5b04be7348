// Shows a value as JavaScript, so that a bigint is told from a number. Large values are cut short.

import { JsonNumber } from "zigjson";

const MOST_VALUES = 1500;
const MOST_CHARACTERS = 200;
const LINE_WIDTH = 44;

export function preview(root: unknown): string {
  let budget = MOST_VALUES;

  function show(value: unknown, indent: string): string {
    budget--;
    if (typeof value === "string") return quoted(value);
    if (typeof value === "bigint") return `${value}n`;
    if (value instanceof JsonNumber) return String(value);
    if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
    const keys = Array.isArray(value) ? undefined : Object.keys(value);
    const count = (keys ?? (value as unknown[])).length;
    const parts: string[] = [];
    for (let at = 0; at < count && budget > 0; at++) {
      const label =
        keys === undefined ? "" : `${/^[A-Za-z_$][\w$]{0,59}$/.test(keys[at]) ? keys[at] : quoted(keys[at])}: `;
      parts.push(label + show(Reflect.get(value, keys?.[at] ?? at), `${indent}  `));
    }
    if (parts.length < count) parts.push(`… ${count - parts.length} more`);
    return enclosed(keys === undefined ? "[]" : "{}", parts, indent);
  }

  return show(root, "");
}

function quoted(text: string): string {
  return JSON.stringify(text.slice(0, MOST_CHARACTERS)) + (text.length > MOST_CHARACTERS ? "…" : "");
}

function enclosed([open, close]: string, parts: readonly string[], indent: string): string {
  const line = parts.join(", ");
  if (parts.length === 0 || indent.length + line.length <= LINE_WIDTH) return open + line + close;
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(",\n")}\n${indent}${close}`;
}
