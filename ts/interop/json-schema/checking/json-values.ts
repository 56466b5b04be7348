import { isObject, isPlainObject } from "../../../base/errors/describe.ts";
import type { Bound } from "../reading/node.ts";

/** A text that two JSON values share only if they are equal: 1 and 1.0 are, and the order of keys does not count. */
export function identityOf(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(identityOf).join()}]`;
  if (isObject(value)) {
    const members = Object.keys(value).map((key) => `${JSON.stringify(key)}:${identityOf(value[key])}`);
    return `{${members.sort().join()}}`;
  }
  return String(Number.isInteger(value) ? BigInt(value as number) : value);
}

export function hasRepeats(items: readonly unknown[]): boolean {
  return new Set(items.map(identityOf)).size < items.length;
}

/** A number as it is written in decimal: 0.075 gives 75n and -3. */
function toDecimal(number: Bound): [digits: bigint, exponent: number] {
  const [mantissa, exponent = "0"] = String(number).split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** In decimal, where 0.3 is a multiple of 0.1. */
export function isMultipleOf(number: Bound, divisor: Bound): boolean {
  if (Number.isSafeInteger(number) && Number.isSafeInteger(divisor)) return Number(number) % Number(divisor) === 0;
  if (typeof number === "number" && !Number.isFinite(number)) return false;
  const [[a, aExponent], [b, bExponent]] = [toDecimal(number), toDecimal(divisor)];
  const least = Math.min(aExponent, bExponent);
  return (a * 10n ** BigInt(aExponent - least)) % (b * 10n ** BigInt(bExponent - least)) === 0n;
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

export function withoutBigInts(value: unknown, convert: (integer: bigint) => number = Number): unknown {
  return mapLeaves(value, (leaf) => (typeof leaf === "bigint" ? convert(leaf) : leaf));
}
