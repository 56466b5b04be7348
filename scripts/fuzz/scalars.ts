// Models of the types that hold no other type.

import { JsonNumber, type ParseOptions, type Type, t } from "zigjson";
import { type Exact, NON_FINITE, NUMBER } from "./exact.ts";
import { type Model, refuse, stringOf, withoutRepeats } from "./model.ts";
import { KEYS, type Texts } from "./texts.ts";

/** A number as a fraction. Exponents stop at 5,000, which is past what any type holds. */
function fractionOf(text: string): [numerator: bigint, denominator: bigint] {
  const [, sign, whole, fraction = "", exponent = "0"] = NUMBER.exec(text) ?? refuse();
  const power = BigInt(Math.max(-5000, Math.min(5000, Number(exponent) - fraction.length)));
  const digits = BigInt(sign + whole + fraction);
  return power < 0n ? [digits, 10n ** -power] : [digits * 10n ** power, 1n];
}

export function integerOf(text: string, min: bigint, max: bigint): bigint {
  const [numerator, denominator] = fractionOf(text);
  const value = numerator / denominator;
  return numerator % denominator === 0n && value >= min && value <= max ? value : refuse();
}

/** Rounding twice errs only where the double is halfway between two singles. There the exact value decides. */
function singleOf(text: string): number {
  const double = Number(text);
  const [inner, outer] = [1 - 2 ** -52, 1 + 2 ** -52].map((factor) => Math.fround(double * factor));
  if (inner === outer || double === 0) return Math.fround(double);
  const [numerator, denominator] = fractionOf(text.replace(/^-/, ""));
  const halfway = (Math.abs(inner) + Math.min(Math.abs(outer), 2 ** 128)) / 2;
  const excess = numerator * 2n ** 200n - BigInt(halfway * 2 ** 200) * denominator;
  return excess === 0n ? Math.fround(double) : excess > 0n ? outer : inner;
}

const LARGEST_BIGINT = 10n ** 4300n - 1n;
const finite = (value: number): number => (Number.isFinite(value) ? value : refuse());
const small = (min: number, max: number) => (text: string) => Number(integerOf(text, BigInt(min), BigInt(max)));

const NUMBERS = {
  i8: small(-128, 127),
  u8: small(0, 255),
  i16: small(-32768, 32767),
  u16: small(0, 65535),
  i32: small(-(2 ** 31), 2 ** 31 - 1),
  u32: small(0, 2 ** 32 - 1),
  i64: (text: string) => integerOf(text, -(2n ** 63n), 2n ** 63n - 1n),
  u64: (text: string) => integerOf(text, 0n, 2n ** 64n - 1n),
  f32: (text: string) => finite(singleOf(text)),
  f64: (text: string) => finite(Number(text)),
  int: small(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  bigint: (text: string) => integerOf(text, -LARGEST_BIGINT, LARGEST_BIGINT),
  numberString: (text: string) => text,
};

export type Format = keyof typeof NUMBERS;

export function numberModel(texts: Texts, format: Format, isQuoted: boolean): Model {
  const isFloat = format[0] === "f";
  return {
    type: isQuoted ? t.quoted(t[format] as Type<number>) : t[format],
    name: isQuoted ? `t.quoted(t.${format})` : `t.${format}`,
    read(node, options) {
      const text = node.kind === "number" ? node.raw : stringOf(node);
      if (isFloat && options.nonFiniteNumbers && NON_FINITE.test(text)) return Number(text);
      const isAllowed = node.kind === "number" || isQuoted || options.numbersFromStrings;
      return isAllowed && NUMBER.test(text) ? NUMBERS[format](text) : refuse();
    },
    sample() {
      const text = isFloat || format === "numberString" ? texts.number() : texts.integer();
      return texts.random.chance(isQuoted ? 0.5 : 0.02) ? texts.quote(text) : text;
    },
  };
}

export function anyOf(node: Exact, options: ParseOptions): unknown {
  if (node.kind === "array") return node.items.map((item) => anyOf(item, options));
  if (node.kind === "object") {
    const members = node.members.map(([key, member]) => [key, anyOf(member, options)] as const);
    return Object.fromEntries(withoutRepeats(members, options));
  }
  if (node.kind !== "number") return JSON.parse(node.raw);
  if (options.numbers === "string") return node.raw;
  const double = Number(node.raw);
  if (options.numbers === "double" || NON_FINITE.test(node.raw)) return double;
  if (options.numbers === "lossless" && !/^-?\d{1,4300}$/.test(node.raw)) {
    return `${double}` === node.raw ? double : new JsonNumber(node.raw);
  }
  return /^-?\d+$/.test(node.raw) && !Number.isSafeInteger(double) ? NUMBERS.bigint(node.raw) : finite(double);
}

const DAY = /(\d{4}|[+-]\d{4,6})(-\d\d-\d\d)/.source;
const CLOCK = /(\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)?/.source;
const ZONE = /(?:[Zz]|([+-](?:[01]\d|2[0-3]))(?::?([0-5]\d))?)(?:\[[+-\\^-z]+\])*/.source;
const DATE = RegExp(`^${DAY}(?:[Tt ]${CLOCK}${ZONE})?$`);

const RESPELLINGS: readonly ((iso: string) => string)[] = [
  (iso) => iso,
  (iso) => iso.slice(0, 10),
  (iso) => iso.replace(".", ","),
  (iso) => iso.replace(/:\d\d\.\d+/, ""),
  (iso) => `+01${iso}`,
  (iso) => `-${iso}`,
];

function dateOf(node: Exact): Date {
  const [, year, day, time = "00:00", seconds = "00", fraction = "", hours = "+00", minutes = "00"] =
    DATE.exec(stringOf(node)) ?? refuse();
  const expanded = (year[0] === "-" ? "-" : "+") + year.replace(/^[+-]/, "").padStart(6, "0");
  const rest = `${day}T${time}:${seconds}.${fraction.padEnd(3, "0").slice(0, 3)}`;
  const date = new Date(`${expanded}${rest}${hours}:${minutes}`);
  return new Date(`${expanded}${rest}Z`).toJSON()?.endsWith(`${rest}Z`) && !Number.isNaN(+date) ? date : refuse();
}

function bytesOf(node: Exact): Uint8Array {
  const text = stringOf(node).replace(/[\r\n]/g, "");
  const isBase64 = /^(?:[\w+/-]{4})*(?:[\w+/-]{2}(?:==)?|[\w+/-]{3}=?)?$/.test(text);
  return isBase64 ? new Uint8Array(Buffer.from(text, "base64")) : refuse();
}

function enumModel(texts: Texts): Model {
  const names = [...new Set([texts.random.pick(KEYS), ...texts.keys(4)])];
  const fallback = texts.random.chance(0.3) ? "other" : undefined;
  return {
    type: t.enum(names, { fallback }),
    name: `t.enum(${JSON.stringify(names)}, ${JSON.stringify({ fallback })})`,
    read: (node) => (names.includes(stringOf(node)) ? stringOf(node) : (fallback ?? refuse())),
    sample: () => texts.quote(texts.random.pick(texts.random.chance(0.9) ? names : KEYS)),
  };
}

function literalModel(texts: Texts): Model {
  const value = texts.random.pick([0, 1, -1, 255]);
  const read = (node: Exact) => (node.kind === "number" ? small(value, value)(node.raw) : refuse());
  return { type: t.literal(value), name: `t.literal(${value})`, read, sample: () => `${value}` };
}

function nativeEnumModel(texts: Texts): Model {
  const read = (node: Exact) =>
    node.kind === "number" ? small(1, 2)(node.raw) : stringOf(node) === "é" ? "é" : refuse();
  return {
    // What TypeScript makes of `enum { One = 1, Two, Other = "é" }`.
    type: t.nativeEnum({ 1: "One", 2: "Two", One: 1, Two: 2, Other: "é" }),
    name: "t.nativeEnum(Mixed)",
    read,
    sample: () => texts.random.pick(["1", "2", "2.0", texts.quote("é"), '"One"']),
  };
}

function quotedBoolModel(texts: Texts): Model {
  const read = (node: Exact) => {
    const word = node.kind === "bool" ? node.raw : stringOf(node);
    return word === "true" || (word === "false" ? false : refuse());
  };
  const sample = () => texts.random.pick(["true", "false", texts.quote("true"), texts.quote("false"), '"1"']);
  return { type: t.quoted(t.bool), name: "t.quoted(t.bool)", read, sample };
}

type Plain = "null" | "bool" | "string" | "date" | "bytes" | "any" | "raw";

function plainModels(texts: Texts): Record<Plain, Pick<Model, "read" | "sample">> {
  const { random } = texts;
  const day = () =>
    new Date(random.below(8e12) - 4e12)
      .toJSON()
      .replace("Z", random.pick(["Z", "9+05:30", "-00:01", "+0530", "-03", "+02:00[Europe/Rome]"]));
  const base64 = () =>
    Buffer.from(random.list(30, () => random.below(256))).toString(random.pick(["base64", "base64url"]));
  return {
    null: { read: (node) => (node.kind === "null" ? null : refuse()), sample: () => "null" },
    bool: {
      read: (node) => (node.kind === "bool" ? node.raw === "true" : refuse()),
      sample: () => `${random.chance(0.5)}`,
    },
    string: { read: stringOf, sample: () => texts.string() },
    date: { read: dateOf, sample: () => texts.quote(random.pick(RESPELLINGS)(day())) },
    bytes: {
      read: bytesOf,
      sample: () => texts.quote(base64().replace(/.{12}/g, random.pick(["$&", "$&", "$&\r\n"]))),
    },
    any: { read: anyOf, sample: (depth) => texts.any(depth) },
    raw: { read: (node, { jsonc }) => (jsonc ? refuse("open") : node.raw), sample: (depth) => texts.any(depth) },
  };
}

function plainModel(texts: Texts, kind: Plain): Model {
  return { type: t[kind], name: `t.${kind}`, ...plainModels(texts)[kind] };
}

export function scalarModel(texts: Texts): Model {
  const { random } = texts;
  if (random.chance(0.35)) return numberModel(texts, random.pick(Object.keys(NUMBERS) as Format[]), random.chance(0.2));
  if (random.chance(0.2)) return random.pick([enumModel, literalModel, nativeEnumModel, quotedBoolModel])(texts);
  return plainModel(texts, random.pick<Plain>(["null", "bool", "string", "string", "date", "bytes", "any", "raw"]));
}
