import { isPlainObject } from "../../../base/errors/describe.ts";

/** Returns a `Set` key that two scalars share exactly if they `areEqual`. Only integers beyond 2^53 are `bigint`. */
export function scalarKey(value: unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

export type JsonObject = Readonly<Record<string, unknown>>;

/** Returns an own member, or `undefined` if it is missing. A property that holds `undefined` counts as missing. */
export function memberOf(object: JsonObject, key: string): unknown {
  const member = object[key];
  return member !== undefined && Object.hasOwn(object, key) ? member : undefined;
}

export function hasMember(object: JsonObject, key: string): boolean {
  return memberOf(object, key) !== undefined;
}

/**
 * Applies `convert` to everything in `value` but arrays and plain objects, and drops properties that hold
 * `undefined`. Only the containers that change are copied.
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
