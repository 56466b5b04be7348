import { isObject, isPlainObject } from "../../../base/errors/describe.ts";

/** A text that two JSON values share only if they are equal: 1 and 1.0 are, and the order of keys does not count. */
export function identityOf(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(identityOf).join()}]`;
  if (isObject(value)) {
    const members = Object.keys(value)
      .filter((key) => value[key] !== undefined)
      .map((key) => `${JSON.stringify(key)}:${identityOf(value[key])}`);
    return `{${members.sort().join()}}`;
  }
  return String(Number.isInteger(value) ? BigInt(value as number) : value);
}

/** A scalar in the form that a `Set` finds its equals by: an integer is a `bigint` only beyond 2^53. */
export function scalarKey(value: unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

export type JsonObject = Readonly<Record<string, unknown>>;

/** In a value that is being written, a property that holds `undefined` is missing. */
export function hasMember(object: JsonObject, key: string): boolean {
  return object[key] !== undefined && Object.hasOwn(object, key);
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
