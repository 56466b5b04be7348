import { type DescEnum, type DescEnumValue, type DescExtension, type DescField, ScalarType } from "@bufbuild/protobuf";
import { checkFailed } from "../../base/errors/issue.ts";
import { quote } from "../../base/errors/printable.ts";
import { isWellFormed } from "../../base/unicode.ts";
import type { NumberFormat } from "../../definitions/number-formats.ts";
import type { Type } from "../../definitions/type.ts";
import { createType } from "../../factories/create.ts";
import * as t from "../../factories/index.ts";
import { malformed, unwritable } from "./checks.ts";

export const UNICODE_TEXT = "a string without a lone surrogate";

/** A message checks its plain string fields itself, which is much faster than a hook for each field. */
export function isTextField(field: DescField | DescExtension): boolean {
  return field.kind === "field" && field.fieldKind === "scalar" && field.scalar === ScalarType.STRING;
}

export function checkWellFormed(value: unknown, key: string): void {
  if (typeof value !== "string" || isWellFormed(value)) return;
  throw checkFailed(`expected ${UNICODE_TEXT}, found ${quote(value)}`, { path: [key] });
}

/** Returns a scalar's type without protobuf's quoting of numbers. Map keys use it, being quoted anyway. */
export function bareType(scalar: ScalarType): Type {
  switch (scalar) {
    case ScalarType.INT32:
    case ScalarType.SINT32:
    case ScalarType.SFIXED32:
      return t.i32;
    case ScalarType.UINT32:
    case ScalarType.FIXED32:
      return t.u32;
    case ScalarType.INT64:
    case ScalarType.SINT64:
    case ScalarType.SFIXED64:
      return t.i64;
    case ScalarType.UINT64:
    case ScalarType.FIXED64:
      return t.u64;
    case ScalarType.DOUBLE:
    case ScalarType.FLOAT:
      return t.f64;
    case ScalarType.BOOL:
      return t.bool;
    case ScalarType.STRING:
      return t.string;
    case ScalarType.BYTES:
      return t.bytes;
  }
}

const scalarTypes = new Map<Type | ScalarType, Type>();

export function scalarType(scalar: ScalarType, longAsString = false): Type {
  const bare = bareType(scalar);
  if (longAsString && (bare === t.i64 || bare === t.u64)) return longAsText(t.quoted(bare as Type<bigint>));
  const key = scalar === ScalarType.FLOAT ? scalar : bare;
  let type = scalarTypes.get(key);
  if (type === undefined) {
    type = mappedType(scalar, bare);
    scalarTypes.set(key, type);
  }
  return type;
}

function mappedType(scalar: ScalarType, bare: Type): Type {
  if (bare === t.i64 || bare === t.u64) return t.quoted(bare as Type<bigint>);
  if (bare === t.i32 || bare === t.u32) return bareOrQuoted(bare === t.i32 ? "i32" : "u32");
  if (bare === t.string) return textType();
  if (bare !== t.f64) return bare;
  const members = [Number.NaN, Infinity, -Infinity].map((value) => ({ value, json: String(value) }));
  const double = t.union([bareOrQuoted("f64"), createType({ kind: "enum", members }) as Type<number>]);
  // protobuf-es keeps a float in double precision, so only its range is checked.
  return scalar === ScalarType.DOUBLE ? double : t.check(double, { test: fitsFloat });
}

function bareOrQuoted(format: NumberFormat): Type<number> {
  return createType({ kind: "number", format, quoted: true, writesBare: true });
}

function textType(): Type<string> {
  return t.custom(t.string, {
    parse(text) {
      if (isWellFormed(text)) return text;
      throw malformed(UNICODE_TEXT, text);
    },
    stringify(text) {
      if (typeof text === "string" && isWellFormed(text)) return text;
      throw unwritable(UNICODE_TEXT, text);
    },
  });
}

function fitsFloat(value: number): true | string {
  return !Number.isFinite(value) || Number.isFinite(Math.fround(value)) || "a number in the range of a float";
}

/** Holds a 64-bit integer as a string, for the field option `jstype = JS_STRING`. */
function longAsText(long: Type<bigint>): Type<string> {
  return t.custom(long, {
    parse: (value) => String(value),
    stringify(text) {
      if (typeof text !== "string" || !/^-?\d{1,20}$/.test(text)) throw unwritable("the digits of an integer", text);
      return BigInt(text);
    },
  });
}

export const NULL_VALUE = "google.protobuf.NullValue";

/** Reads an unknown name as `undefined` when unknown fields are ignored. */
export function enumType({ typeName, values, value: byNumber, open }: DescEnum): Type<number | undefined> {
  // Older releases of protobuf-es have no `jsonName` here.
  const jsonNameOf = (value: DescEnumValue): string => value.jsonName ?? value.name;
  const byName = new Map(values.flatMap((value) => [jsonNameOf(value), value.name].map((name) => [name, value])));
  // A name is read as its index plus 0.5, which tells it from an enum's number and saves a second lookup.
  const members = [...byName.keys()].map((json, index) => ({ json, value: index + 0.5 }));
  const numbers = [...byName.values()].map(({ number }) => number);
  const names = new Map<number, number>();
  for (const { json, value } of members) {
    const number = numbers[Math.floor(value)];
    if (jsonNameOf(byNumber[number]) === json) names.set(number, value);
  }
  const json = t.union([createType({ kind: "enum", members }) as Type<number>, t.i32, t.string]);
  const isNull = typeName === NULL_VALUE;
  return t.custom<string | number | null, number | undefined, "required" | "optional">(
    isNull ? t.nullable(json) : json,
    {
      parse(value, options) {
        if (typeof value === "string") {
          if (options.ignoreUnknownFields) return undefined;
        } else if (value === null) return 0;
        else if (!Number.isInteger(value)) return numbers[Math.floor(value)];
        else if (open !== false || names.has(value)) return value;
        const shown = typeof value === "string" ? quote(value) : value;
        throw checkFailed(`${shown} is not a value of ${typeName}`);
      },
      stringify(value) {
        if (typeof value !== "number" || !Number.isInteger(value) || (open === false && !names.has(value))) {
          throw unwritable(`a value of ${typeName}`, value);
        }
        return isNull ? null : (names.get(value) ?? value);
      },
    },
  );
}
