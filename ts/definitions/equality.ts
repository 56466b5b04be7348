import { significandOf } from "../base/decimal.ts";
import { isPlainObject } from "../base/errors/describe.ts";
import { JsonNumber } from "../base/json-number.ts";

/** For each value that a hook has made, what it was made from. */
export type Origins = Map<unknown, unknown>;

/** V8 hashes a longer string by its length alone, which would make a `Set` of such strings quadratic. */
const LONGEST_HASHED = 16383;

/**
 * Whether two elements are equal by value. The order of keys, and of a Set or a Map, does not count. An instance of a
 * class may hide its state, so two that look alike are equal only if their `origins` are.
 */
export function hasRepeats(list: Iterable<unknown>, origins?: Origins): boolean {
  const elements = Array.from(list);
  if (elements.length < 2) return false;
  const isHashed = (value: unknown): boolean =>
    typeof value === "number" || (typeof value === "string" && value.length <= LONGEST_HASHED);
  if (elements.every(isHashed)) return new Set(elements).size < elements.length;
  // A comparison reads no more than the smaller value holds, so nested lists that are each checked are not read again.
  const compare = comparer(origins);
  const sorted = elements.map((value) => [value]).sort(([a], [b]) => compare(a, b));
  return sorted.some(([value], index) => index > 0 && compare(sorted[index - 1][0], value) === 0);
}

/** Whether two values are equal in the sense of `hasRepeats`. */
export function areEqual(a: unknown, b: unknown): boolean {
  return comparer(undefined)(a, b) === 0;
}

/** A value prepared for comparison: a label for its kind, and its parts. A scalar's label is its whole text. */
type Outline = readonly [kind: string, parts: ArrayLike<unknown>];

/** Gives a total order of values, in which two compare as 0 only if they are equal. */
function comparer(origins: Origins | undefined): (a: unknown, b: unknown) => number {
  const outlines = new Map<unknown, Outline>();
  let instances = 0;

  function outlineOf(value: unknown): Outline {
    if (typeof value === "string") return ["'", [value]];
    if (Array.isArray(value)) return ["[", value];
    // `String` rounds the digits of a large double, which may then look like another integer.
    if (typeof value !== "object" || value === null) {
      const kind = typeof value === "function" || typeof value === "symbol" ? "instance " : "";
      return [kind + String(Number.isInteger(value) ? BigInt(value as number) : value), []];
    }
    if (!outlines.has(value)) outlines.set(value, outlineOfObject(value));
    return outlines.get(value) as Outline;
  }

  function outlineOfObject(value: object): Outline {
    if (value instanceof JsonNumber) {
      const isDouble = spellDecimal(value.text) === spellDecimal(String(value.valueOf()));
      return isDouble ? outlineOf(value.valueOf()) : [spellDecimal(value.text), []];
    }
    if (value instanceof Set || value instanceof Map) return ["<", [...value].sort(compare)];
    if (Symbol.iterator in value && "length" in value && !("unpack" in value)) {
      return ["[", Array.from(value as Iterable<unknown>)];
    }
    // A Date, a URL and a lazy value have no properties of their own.
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === "function") return ["(", [toJSON.call(value)]];
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    return [isPlainObject(value) ? "{" : "instance", members.sort(([a], [b]) => (a < b ? -1 : 1)).flat()];
  }

  function compare(a: unknown, b: unknown): number {
    if (typeof a === "string" && typeof b === "string") return a === b ? 0 : a < b ? -1 : 1;
    if (a === b && typeof a !== "object") return 0;
    const [[kind, parts], [otherKind, otherParts]] = [outlineOf(a), outlineOf(b)];
    let order = compare(kind, otherKind) || parts.length - otherParts.length;
    const earlier = instances;
    if (kind.startsWith("instance")) instances++;
    for (let at = 0; order === 0 && at < parts.length; at++) order = compare(parts[at], otherParts[at]);
    if (order !== 0 || instances === earlier || !origins?.has(a) || !origins.has(b)) return order;
    instances = earlier;
    return compare(origins.get(a), origins.get(b));
  }

  return compare;
}

/** More zeros than this are kept as an exponent, so that a short text such as `1e999999` cannot make a long one. */
const MAX_ZEROS = 400;

/** One spelling for each value, which for an integer is that of a `bigint`. */
function spellDecimal(text: string): string {
  const [short, zeros] = significandOf(text);
  if (short === "") return "0";
  return zeros >= 0 && zeros <= MAX_ZEROS ? short + "0".repeat(zeros) : `${short}e${zeros}`;
}
