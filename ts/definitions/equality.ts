import { decimalOf } from "../base/decimal.ts";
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
  if (value instanceof JsonNumber) {
    const isDouble = spellDecimal(value.text) === spellDecimal(String(value.valueOf()));
    return isDouble ? spell(value.valueOf()) : spellDecimal(value.text);
  }
  if (value instanceof Set || value instanceof Map) return `<${[...value].map(spell).sort()}>`;
  if (Symbol.iterator in value && "length" in value) return `[${Array.from(value as Iterable<unknown>, spell)}]`;
  // A Date, a URL and a lazy value have no properties of their own.
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function"
    ? `(${spell(toJSON.call(value))})`
    : `{${Object.entries(value).map(spell).sort()}}`;
}

/** Beyond the range of a double, so that a short text cannot make a long one. */
const MAX_ZEROS = 400;

/** One spelling for each value, which for an integer is that of a `bigint`. */
function spellDecimal(text: string): string {
  const [written, exponent] = decimalOf(text);
  const digits = written.replace(/^(-?)0+/, "$1");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  const [short, zeros] = [digits.slice(0, end), exponent + digits.length - end];
  if (short === "" || short === "-") return "0";
  return zeros >= 0 && zeros <= MAX_ZEROS ? short + "0".repeat(zeros) : `${short}e${zeros}`;
}
