import { isPlainObject, tagOf } from "../base/errors/describe.ts";

/**
 * Whether parsing gave back the very JavaScript value that was written. `areEqual` compares the JSON that two values stand
 * for, to which `1` and `1n`, `0` and `-0`, or two classes are the same. Here they differ. `parsed` has no cycles.
 */
export function isAlike(parsed: unknown, value: unknown): boolean {
  if (Object.is(parsed, value)) return true;
  if (typeof parsed !== "object" || typeof value !== "object" || parsed === null || value === null) return false;
  const tag = tagOf(parsed);
  if (tag !== tagOf(value) || (tag !== "Uint8Array" && classOf(parsed) !== classOf(value))) return false;
  if (tag === "Date") return Number(parsed) === Number(value);
  if (tag === "URL") return String(parsed) === String(value);
  if (tag === "Set" || tag === "Map") return isAlike([...(parsed as Set<unknown>)], [...(value as Set<unknown>)]);
  const [left, right] = [parsed as Record<string, unknown>, value as Record<string, unknown>];
  return Object.keys({ ...left, ...right }).every((key) => isAlike(left[key], right[key]));
}

function classOf(value: object): string | undefined {
  return isPlainObject(value) ? undefined : value.constructor?.name;
}
