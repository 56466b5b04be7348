import { JsonNumber } from "../base/json-number.ts";

/** Whether two elements are equal by value, in linear time. The order of keys, and of a Set or a Map, does not count. */
export function hasRepeats(elements: Iterable<unknown>): boolean {
  const seen = new Set<string>();
  for (const element of elements) if (seen.size === seen.add(spell(element)).size) return true;
  return false;
}

function spell(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  // `String` rounds the digits of a large double, which may then look like another integer.
  if (typeof value !== "object" || value === null)
    return String(Number.isInteger(value) ? BigInt(value as number) : value);
  if (value instanceof JsonNumber) return spell(/^-?\d+$/.test(value.text) ? BigInt(value.text) : Number(value));
  if (value instanceof Set || value instanceof Map) return `<${[...value].map(spell).sort()}>`;
  if (Symbol.iterator in value && "length" in value) return `[${Array.from(value as Iterable<unknown>, spell)}]`;
  // A Date, a URL and a lazy value have no properties of their own.
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function"
    ? `(${spell(toJSON.call(value))})`
    : `{${Object.entries(value).map(spell).sort()}}`;
}
