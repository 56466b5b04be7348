import { isObject } from "../base/errors/describe.ts";
import { quote } from "../base/errors/printable.ts";
import { checkOptionNames } from "../base/option-checks.ts";
import { type Definition, type Primitive, STRING } from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import { BOOLEANS, spellPrimitive } from "../definitions/fields.ts";
import { BYTES_KIND, DATE_KIND } from "../definitions/kinds-in-use.ts";
import type { NumberFormat } from "../definitions/number-formats.ts";
import { INTEGER_RANGES } from "../definitions/number-formats.ts";
import type { NumberType, Presence, Type } from "../definitions/type.ts";
import { createType } from "./create.ts";

function numberType<T, Format extends NumberFormat, In>(format: Format): NumberType<T, Format, In> {
  return createType({ kind: "number", format, quoted: false });
}

/**
 * `true` or `false`.
 *
 * @example
 * parse(t.bool, "true");
 */
export const bool: Type<boolean, Presence, boolean> = /* @__PURE__ */ createType({ kind: "bool" });

/**
 * A string. An escaped lone surrogate is kept.
 *
 * @example
 * parse(t.string, '"hi"');
 */
export const string: Type<string, Presence, string> = /* @__PURE__ */ createType(STRING);

/**
 * `null`.
 *
 * @example
 * parse(t.null, "null");
 */
export const nullType: Type<null, Presence, null> = /* @__PURE__ */ createType({ kind: "null" });

/**
 * `{}`, read as `undefined`: an arm without a payload.
 *
 * @example
 * t.taggedUnion({ ping: t.void });
 */
export const voidType: Type<undefined, Presence, Record<string, never>> = /* @__PURE__ */ createType({ kind: "void" });

/**
 * A whole number from -128 to 127.
 *
 * @example
 * parse(t.i8, "-5");
 */
export const i8: NumberType<number, "i8", number> = /* @__PURE__ */ numberType("i8");

/**
 * A whole number from -32,768 to 32,767.
 *
 * @example
 * parse(t.i16, "-300");
 */
export const i16: NumberType<number, "i16", number> = /* @__PURE__ */ numberType("i16");

/**
 * A signed 32-bit whole number.
 *
 * @example
 * parse(t.i32, "-70000");
 */
export const i32: NumberType<number, "i32", number> = /* @__PURE__ */ numberType("i32");

/**
 * A whole number from 0 to 255.
 *
 * @example
 * parse(t.u8, "1.2e1"); // 12
 */
export const u8: NumberType<number, "u8", number> = /* @__PURE__ */ numberType("u8");

/**
 * A whole number from 0 to 65,535.
 *
 * @example
 * parse(t.u16, "8080");
 */
export const u16: NumberType<number, "u16", number> = /* @__PURE__ */ numberType("u16");

/**
 * An unsigned 32-bit whole number.
 *
 * @example
 * parse(t.u32, "4000000000");
 */
export const u32: NumberType<number, "u32", number> = /* @__PURE__ */ numberType("u32");

/**
 * A whole number that a `number` holds exactly.
 *
 * @example
 * parse(t.int, "1700000000000");
 */
export const int: NumberType<number, "int", number> = /* @__PURE__ */ numberType("int");

/**
 * A signed 64-bit whole number.
 *
 * @example
 * parse(t.i64, "-9007199254740993"); // -9007199254740993n
 */
export const i64: NumberType<bigint, "i64", number | bigint> = /* @__PURE__ */ numberType("i64");

/**
 * An unsigned 64-bit whole number.
 *
 * @example
 * parse(t.u64, "18446744073709551615");
 */
export const u64: NumberType<bigint, "u64", number | bigint> = /* @__PURE__ */ numberType("u64");

/**
 * A whole number of up to 4,300 digits.
 *
 * @example
 * parse(t.bigint, "1e30");
 */
export const bigint: NumberType<bigint, "bigint", number | bigint> = /* @__PURE__ */ numberType("bigint");

/**
 * A number, correctly rounded to single precision.
 *
 * @example
 * parse(t.f32, "0.1"); // Math.fround(0.1)
 */
export const f32: NumberType<number, "f32", number> = /* @__PURE__ */ numberType("f32");

/**
 * A number, correctly rounded.
 *
 * @example
 * parse(t.f64, "0.1");
 */
export const f64: NumberType<number, "f64", number> = /* @__PURE__ */ numberType("f64");

/**
 * A number, as its source text.
 *
 * @example
 * parse(t.numberString, "1.10"); // "1.10"
 */
export const numberString: NumberType<string, "numberString", number> = /* @__PURE__ */ numberType("numberString");

/**
 * Base64, standard or URL-safe, padded or not.
 *
 * @example
 * parse(t.bytes, '"AQI="'); // Uint8Array [1, 2]
 */
export const bytes: Type<Uint8Array, Presence, string> = /* @__PURE__ */ createType({ kind: BYTES_KIND });

/**
 * An RFC 3339 time, or a date alone (midnight UTC).
 *
 * @example
 * parse(t.date, '"2001-02-03T04:05:06Z"');
 */
export const date: Type<Date, Presence, string> = /* @__PURE__ */ createType({ kind: DATE_KIND });

/**
 * Like `t.date`, but a time without an offset is taken to be at `offset`.
 *
 * @example
 * parse(t.dateIn("+02:00"), '"2001-02-03 04:05:06"');
 */
export function dateIn(offset: string): Type<Date, Presence, string> {
  const parts = /^(?:[Zz]|([+-])([01]\d|2[0-3]):([0-5]\d))$/.exec(offset);
  if (parts === null)
    throw new TypeError(`t.dateIn takes an offset such as "+02:00" or "Z", not ${quote(`${offset}`)}`);
  const [, sign, hours = "0", minutes = "0"] = parts;
  const magnitude = Number(hours) * 60 + Number(minutes);
  return createType({ kind: DATE_KIND, offsetMinutes: sign === "-" ? -magnitude : magnitude });
}

/**
 * A number or a boolean that is read in quotes or bare, and written in quotes.
 *
 * @example
 * parse(t.quoted(t.i64), '"9007199254740993"');
 */
export function quoted<T, Format extends NumberFormat, In = unknown>(
  number: NumberType<T, Format, In>,
): NumberType<T, Format, In | string>;
export function quoted<T extends number | bigint | boolean | string | Date, In = unknown>(
  number: Type<T, Presence, In>,
): Type<T, Presence, In | string>;
export function quoted(number: Type): Type {
  return createType(inQuotes(definitionOf(number)));
}

function inQuotes(definition: Definition): Definition {
  if (definition.kind === "number") return { ...definition, quoted: true };
  if (definition.kind === "enum" && definition.quoted) return definition;
  if (definition.kind === "bool") {
    const inWords = BOOLEANS.members.map(({ value }) => ({ value, json: String(value) }));
    return { kind: "enum", members: [...BOOLEANS.members, ...inWords], quoted: true };
  }
  if ("inner" in definition) return { ...definition, inner: inQuotes(definition.inner) };
  throw new TypeError("t.quoted takes a number type, such as t.i64, or t.bool");
}

function checkJsonPrimitive(value: Primitive): void {
  const fits =
    typeof value === "bigint"
      ? value >= INTEGER_RANGES.i64[0] && value <= INTEGER_RANGES.u64[1]
      : value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
  if (!fits) throw new TypeError("A literal must be a string, a finite number, a 64-bit bigint, a boolean or null");
}

/**
 * Exactly this value.
 *
 * @example
 * t.struct({ version: t.literal(2) });
 */
export function literal<const T extends Primitive>(value: T): Type<T, Presence, T> {
  checkJsonPrimitive(value);
  return createType({ kind: "enum", members: [{ value, json: value }] });
}

/**
 * One of several names: given as a list, or each with the JSON value that stands for it. A value that is not listed
 * gives `fallback`, if there is one.
 *
 * @example
 * t.enum(["post", "like"], { fallback: "other" });
 * t.enum({ low: 1, high: 2 });
 */
export function enumType<const Name extends string, const Fallback extends string = never>(
  members: readonly Name[],
  options?: { readonly fallback?: Fallback },
): Type<Name | NoInfer<Fallback>, Presence, NoInfer<[Fallback] extends [never] ? Name : string>>;
export function enumType<const Members extends Record<string, Primitive>, const Fallback extends string = never>(
  members: Members,
  options?: { readonly fallback?: Fallback },
): Type<
  `${keyof Members & (string | number)}` | NoInfer<Fallback>,
  Presence,
  NoInfer<[Fallback] extends [never] ? Members[keyof Members] : Primitive>
>;
export function enumType(
  listed: readonly string[] | Record<string, Primitive>,
  options: { readonly fallback?: string } = {},
): Type<string> {
  checkOptionNames(options, ["fallback"]);
  const pairs = Array.isArray(listed)
    ? [...new Set(listed)].map((name) => [name, name])
    : namedMembers(listed as Record<string, Primitive>);
  if (pairs.length === 0) throw new TypeError("t.enum needs at least one member");
  const members = pairs.map(([value, json]) => ({ value, json }));
  for (const { json } of members) checkJsonPrimitive(json);
  const spellings = new Set(members.map(({ json }) => spellPrimitive(json)));
  if (spellings.size < members.length) throw new TypeError("Two members of a t.enum have the same JSON value");
  return createType({ kind: "enum", members, fallback: options.fallback });
}

/** A numeric TypeScript `enum` also maps each number back to its name, which is no member. */
function namedMembers(listed: Readonly<Record<string, Primitive>>): [string, Primitive][] {
  const isReverse = (key: string, name: Primitive): boolean =>
    typeof name === "string" && typeof listed[name] === "number" && String(listed[name]) === key;
  return Object.entries(listed).filter(([key, value]) => !isReverse(key, value));
}

/**
 * One of the values of a TypeScript `enum` or of a constant object.
 *
 * @example
 * enum Level { Low, High }
 * parse(t.nativeEnum(Level), "1"); // Level.High
 */
export function nativeEnum<const Members extends Readonly<Record<string, Primitive>>>(
  members: Members,
): Type<Members[keyof Members], Presence, Members[keyof Members]> {
  if (!isObject(members))
    throw new TypeError("t.nativeEnum takes an enum or an object. For a list of names, use t.enum");
  const values = new Map(namedMembers(members).map(([, value]) => [spellPrimitive(value), value]));
  if (values.size === 0) throw new TypeError("t.nativeEnum needs at least one member");
  for (const value of values.values()) checkJsonPrimitive(value);
  return createType({ kind: "enum", members: Array.from(values.values(), (value) => ({ value, json: value })) });
}
