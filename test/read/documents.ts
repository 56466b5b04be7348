// Documents for comparing the untyped readers with JSON.parse.

import { expect } from "vitest";
import { t } from "zigjson";

const KEYS = [
  "a",
  "b",
  "id",
  "name",
  "",
  "0",
  "7",
  "-1",
  "01",
  "4294967295",
  "__proto__",
  "constructor",
  "é",
  "😀",
  "a b",
];
const ESCAPED_KEYS = ['"\\u0061"', '"\\n"', '"\\""', '"\\\\"', '"\\ud800"', '"\\u00e9"'];
const NUMBERS = ["0", "-0", "-0.0", "1", "-1", "2147483648", "-2147483649", "9007199254740993", "1e21", "1E-7", "0.1"];
const EXTREMES = ["1e999", "-1e999", "1e-999", "5e-324", "123456789012345678901234567890", "1.7976931348623157e308"];
const PIECES = [
  "a",
  "word ",
  "é",
  "€",
  "한",
  "😀",
  "\\n",
  '\\"',
  "\\\\",
  "\\u0000",
  "\\ud83d\\ude00",
  "\\udc01",
  "\ufeff",
];

/** With odd spacing, escapes, and unless `unique` says otherwise, repeated keys. */
export function randomDocument(random, { depth = 4, unique = false } = {}) {
  const space = () => (random.chance(0.2) ? random.pick([" ", "\n", "\r\n\t"]) : "");
  const string = () => `"${random.list(random.chance(0.05) ? 90 : 4, () => random.pick(PIECES)).join("")}"`;
  const key = () => {
    if (random.chance(0.1)) return random.pick(ESCAPED_KEYS);
    return random.chance(0.3) ? `"k${random.below(500)}"` : `"${random.pick(KEYS)}"`;
  };
  function value(left) {
    const isWide = random.chance(0.03);
    const [most, below] = isWide ? [200, 0] : [6, left - 1];
    const kind = random.below(left > 0 ? 9 : 5);
    if (kind === 0) return random.pick(["true", "false", "null"]);
    if (kind === 1) return random.pick(random.chance(0.2) ? EXTREMES : NUMBERS);
    if (kind === 2) return String((random.next() - 0.5) * 10 ** random.below(20));
    if (kind < 5) return string();
    if (kind < 7) return `[${random.list(most, () => space() + value(below) + space()).join()}${space()}]`;
    const keys = random.list(most, key);
    const kept = unique ? [...new Map(keys.map((each) => [JSON.parse(each), each])).values()] : keys;
    return `{${kept.map((each) => `${space()}${each}${space()}:${space()}${value(below)}`).join()}${space()}}`;
  }
  return space() + value(depth) + space();
}

/** The first place where two values differ, in anything: key order, `-0` and prototypes included. */
function difference(actual, expected, path) {
  if (typeof expected !== "object" || expected === null) return Object.is(actual, expected) ? undefined : path;
  if (typeof actual !== "object" || actual === null) return path;
  if (Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected)) return `${path} (prototype)`;
  const [keys, actualKeys] = [Object.keys(expected), Object.keys(actual)];
  if (keys.length !== actualKeys.length || keys.some((key, at) => key !== actualKeys[at])) return `${path} (keys)`;
  for (const key of keys) {
    const found = difference(actual[key], expected[key], `${path}.${key}`);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function expectIdentical(actual, expected, label = "") {
  expect(difference(actual, expected, "$"), label).toBeUndefined();
}

/** Rebuilds a lazy value through `get` and `index`. */
export function walk(value) {
  switch (value.kind) {
    case "array":
      return Array.from({ length: value.length }, (_, index) => walk(value.index(index)));
    case "object":
      return Object.fromEntries(value.keys().map((key) => [key, walk(value.get(key))]));
    case "string":
      return value.unpack(t.string);
    case "bool":
      return value.unpack(t.bool);
    case "null":
      return value.unpack(t.null);
    default:
      return value.unpack(t.any, { numbers: "double" });
  }
}
