// Turns collections into plain values for `JSON.stringify`. Every encoder returns `undefined` if the value does not fit.

import { isObject, isPlainObject, tagOf } from "../../base/errors/describe.ts";
import { JsonNumber } from "../../base/json-number.ts";
import { put } from "../../base/objects.ts";
import { type Definition, type TupleDefinition, unwrap } from "../../definitions/definition.ts";
import { fewestElements, isOptional } from "../../definitions/fields.ts";
import { type Encoder, type Encoding, within } from "./encoding.ts";
import { encodeBigint, encodeDouble, encodeNumberText } from "./scalars.ts";

export type Members = Record<string, unknown>;

export function encodeElements(list: ArrayLike<unknown>, encode: Encoder, run: Encoding, depth: number): unknown {
  const inner = within(depth);
  const result: unknown[] = [];
  for (let index = 0; index < list.length; index++) {
    const json = encode(list[index], run, inner);
    if (json === undefined) return undefined;
    result.push(json);
  }
  return result;
}

export function tupleEncoder(tuple: TupleDefinition, parts: readonly Encoder[]): Encoder {
  const [fewest, most] = [fewestElements(tuple), tuple.rest ? Infinity : parts.length];
  return (list, run, depth) => {
    const length = Array.isArray(list) ? writtenLength(tuple, fewest, list) : -1;
    if (length < fewest || length > most) return undefined;
    const inner = within(depth);
    const result: unknown[] = [];
    for (let at = 0; at < length; at++) {
      const json = parts[Math.min(at, parts.length - 1)]((list as unknown[])[at], run, inner);
      if (json === undefined) return undefined;
      result.push(json);
    }
    return result;
  };
}

/** Optional elements at the end are left out if they hold `undefined`. */
export function writtenLength({ elements }: TupleDefinition, fewest: number, list: readonly unknown[]): number {
  let { length } = list;
  const isAbsent = (at: number): boolean => list[at] === undefined && unwrap(elements[at]).kind !== "void";
  while (length > fewest && length <= elements.length && isAbsent(length - 1)) length--;
  return length;
}

/** Refuses a Map or a Date, which has no keys of its own and would come out as `{}`. */
export function isRecord(value: unknown, mustBePlain: boolean): value is Members {
  if (!isObject(value)) return false;
  return isPlainObject(value) || (!mustBePlain && tagOf(value) === "Object" && !(value instanceof JsonNumber));
}

/** Whether a member of this type is left out when it holds `undefined`. That is so for optional types and `t.any`. */
export function dropsUndefined(member: Definition): boolean {
  const inner = unwrap(member);
  if (inner.kind === "check" || inner.kind === "nullable") return isOptional(member) || dropsUndefined(inner.inner);
  return inner.kind === "any" || (inner.kind !== "void" && isOptional(member));
}

export function encodeMembers(object: Members, encode: Encoder, drops: boolean, run: Encoding, depth: number): unknown {
  const inner = within(depth);
  const result: Members = {};
  for (const key of Object.keys(object)) {
    const member = object[key];
    if (member === undefined && drops) continue;
    const json = encode(member, run, inner);
    if (json === undefined) return undefined;
    put(result, key, json);
  }
  return result;
}

/** Encodes a map, or a record with typed keys. An object moves integer keys to its front, so the order may be wrong. */
export function entriesEncoder([encodeKey, encode]: readonly Encoder[], drops: boolean): Encoder {
  return (entries, run, depth) => {
    const inner = within(depth);
    const result: Members = {};
    for (const [name, member] of entries as Iterable<[unknown, unknown]>) {
      if (member === undefined && drops) continue;
      const key = encodeKey(name, run, inner);
      const json = key === undefined || Object.hasOwn(result, String(key)) ? undefined : encode(member, run, inner);
      if (json === undefined) return undefined;
      put(result, String(key), json);
    }
    return run.rough(result);
  };
}

export function encodeAny(value: unknown, run: Encoding, depth: number): unknown {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (typeof value !== "object") return typeof value === "bigint" ? encodeBigint(value, run) : encodeDouble(value, run);
  if (Array.isArray(value)) return encodeElements(value, encodeAny, run, depth);
  if (isPlainObject(value)) return encodeMembers(value as Members, encodeAny, true, run, depth);
  return value instanceof JsonNumber ? encodeNumberText(value.text, run) : undefined;
}

export function encodeRaw(text: unknown, run: Encoding, depth: number): unknown {
  const isWithin = (value: unknown, left: number): boolean =>
    typeof value !== "object" ||
    value === null ||
    (left > 0 && Object.values(value).every((part) => isWithin(part, left - 1)));
  try {
    const json = typeof text === "string" ? JSON.parse(text) : undefined;
    return isWithin(json, depth) ? run.rough(json) : undefined;
  } catch {
    return undefined;
  }
}

export function columnsEncoder(names: readonly string[], encodeRow: Encoder): Encoder {
  return (value, run, depth) => {
    const { length, columns } = (isObject(value) ? value : {}) as {
      length: number;
      columns: Record<string, unknown[]>;
    };
    if (!Number.isSafeInteger(length) || length < 0 || !isObject(columns)) return undefined;
    if (!names.every((name) => typeof columns[name] === "object" && columns[name]?.length === length)) return undefined;
    const rows = Array.from({ length }, (_, index) =>
      Object.fromEntries(names.map((name) => [name, columns[name][index]])),
    );
    return encodeElements(rows, encodeRow, run, depth);
  };
}
