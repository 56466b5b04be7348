// Adds `bigint` to `JSON.stringify`. The native function does the work wherever it can.

import { tagOf } from "../../base/errors/describe.ts";
import { JsonNumber } from "../../base/json-number.ts";

type Replacer = (this: unknown, key: string, value: unknown) => unknown;

/**
 * `JSON.stringify`, which also writes a `bigint`, as its digits.
 *
 * @example
 * stringify({ id: 9007199254740993n }); // '{"id":9007199254740993}'
 */
export function stringify(
  value: unknown,
  replacer?: { method(key: string, value: unknown): unknown }["method"] | readonly (string | number)[] | null,
  space?: string | number,
): string {
  // The native attempt is skipped for a replacer function, which may have state and must not run twice.
  if (typeof replacer !== "function") {
    try {
      return JSON.stringify(value, replacer as string[] | undefined, space);
    } catch (error) {
      if ((error as Error | undefined)?.name !== "TypeError" || !/bigint|rawJSON/i.test((error as Error).message))
        throw error;
    }
  }
  const walk: Walk = {
    replacer: typeof replacer === "function" ? replacer : undefined,
    keys: Array.isArray(replacer) ? allowedKeys(replacer) : undefined,
    // The engine knows how `space` is clamped and truncated.
    indent: JSON.stringify([0], undefined, space).slice(2, -3),
    ancestors: new Set(),
  };
  return serialize(walk, { "": value }, "", "\n") as string;
}

interface Walk {
  readonly replacer: Replacer | undefined;
  readonly keys: readonly string[] | undefined;
  readonly indent: string;
  readonly ancestors: Set<object>;
}

function allowedKeys(list: readonly unknown[]): string[] {
  return [...new Set(list.filter((key) => ["String", "Number"].includes(tagOf(key))).map(String))];
}

function serialize(walk: Walk, holder: object, key: string, newline: string): string | undefined {
  let value = (holder as Record<string, unknown>)[key];
  if (typeof value === "bigint" || (Object(value) === value && !(value instanceof JsonNumber))) {
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === "function") value = toJSON.call(value, key);
  }
  if (walk.replacer !== undefined) value = walk.replacer.call(holder, key, value);
  if (typeof value === "object" && value !== null) value = unboxed(value);
  if (value instanceof JsonNumber) return numberText(value);
  if (typeof value === "bigint") return String(value);
  if (typeof value === "function") return undefined;
  if (typeof value !== "object" || value === null || isRawJson(value)) return JSON.stringify(value);
  if (walk.ancestors.has(value)) throw new TypeError("Converting circular structure to JSON");
  walk.ancestors.add(value);
  const text = serializeMembers(walk, value, newline);
  walk.ancestors.delete(value);
  return text;
}

function serializeMembers(walk: Walk, holder: object, newline: string): string {
  const { indent } = walk;
  const inner = newline + indent;
  const isArray = Array.isArray(holder);
  const members: string[] = [];
  if (isArray) {
    const { length } = holder;
    for (let index = 0; index < length; index++) members.push(serialize(walk, holder, String(index), inner) ?? "null");
  } else {
    for (const key of walk.keys ?? Object.keys(holder)) {
      const text = serialize(walk, holder, key, inner);
      if (text !== undefined) members.push(`${JSON.stringify(key)}:${indent && " "}${text}`);
    }
  }
  const body = indent === "" || members.length === 0 ? members.join(",") : inner + members.join(`,${inner}`) + newline;
  return isArray ? `[${body}]` : `{${body}}`;
}

function unboxed(value: object): unknown {
  const tag = tagOf(value);
  if (tag === "Number") return Number(value);
  if (tag === "String") return String(value);
  return tag === "Boolean" || tag === "BigInt" ? value.valueOf() : value;
}

function numberText({ text }: JsonNumber): string {
  if (typeof JSON.parse(text) !== "number") throw new TypeError("A JsonNumber must hold the text of a JSON number");
  return text;
}

function isRawJson(value: object): boolean {
  return (JSON as { isRawJSON?: (value: unknown) => boolean }).isRawJSON?.(value) === true;
}
