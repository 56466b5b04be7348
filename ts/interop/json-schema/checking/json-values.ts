import { isPlainObject } from "../../../base/errors/describe.ts";

/** Scalars have the same key in a `Set` just if they `areEqual`: an integer is a `bigint` only beyond 2^53. */
export function scalarKey(value: unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

export type JsonObject = Readonly<Record<string, unknown>>;

/** `undefined` if it is missing. In a value that is being written, so is a property that holds `undefined`. */
export function memberOf(object: JsonObject, key: string): unknown {
  const member = object[key];
  return member !== undefined && Object.hasOwn(object, key) ? member : undefined;
}

export function hasMember(object: JsonObject, key: string): boolean {
  return memberOf(object, key) !== undefined;
}

/**
 * `value` with `convert` applied to all that is not an array or a plain object, and without properties that hold
 * `undefined`. Only what changes is copied.
 */
export function mapLeaves(value: unknown, convert: (leaf: unknown) => unknown): unknown {
  if (typeof value !== "object" || value === null) return convert(value);
  const isArray = Array.isArray(value);
  if (!isArray && !isPlainObject(value)) return convert(value);
  const members = value as Record<string | number, unknown>;
  let result = members;
  for (const key of isArray ? value.keys() : Object.keys(value)) {
    const isMissing = !isArray && members[key] === undefined;
    const member = mapLeaves(members[key], convert);
    if (!isMissing && Object.is(member, members[key])) continue;
    if (result === members) result = (isArray ? [...value] : { ...value }) as typeof members;
    if (isMissing) delete result[key];
    // The copy has the key as its own, so this is safe for `__proto__` too.
    else result[key] = member;
  }
  return result;
}

export function withoutBigInts(value: unknown): unknown {
  return mapLeaves(value, (leaf) => (typeof leaf === "bigint" ? Number(leaf) : leaf));
}
