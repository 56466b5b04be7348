import { checkOptionNames } from "../base/option-checks.ts";
import { type Definition, unwrap } from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import {
  COLUMNS_KIND,
  KEYED_RECORD_KIND,
  MAP_KIND,
  SET_KIND,
  TUPLE_KIND,
  TYPED_ARRAY_KIND,
} from "../definitions/kinds-in-use.ts";
import type { FixedWidthFormat } from "../definitions/number-formats.ts";
import { TYPED_ARRAYS } from "../definitions/number-formats.ts";
import type {
  ColumnsType,
  Fields,
  Infer,
  InferInput,
  NumberType,
  Presence,
  StructType,
  Type,
} from "../definitions/type.ts";
import { createType } from "./create.ts";
import { around } from "./interning.ts";

/**
 * An array of any length.
 *
 * @example
 * parse(t.array(t.u8), "[1, 2]");
 */
export function array<T, In = unknown, P extends Presence = Presence>(
  element: Type<T, P, In>,
): Type<T[], Presence, In[]> {
  return createType(around("array", definitionOf(element)));
}

/**
 * An array, read as a `Set`.
 *
 * @example
 * parse(t.set(t.string), '["a", "b"]');
 */
export function set<T, In = unknown, P extends Presence = Presence>(
  element: Type<T, P, In>,
): Type<Set<T>, Presence, In[]> {
  return createType({ kind: SET_KIND, element: definitionOf(element) });
}

type IsOptional<Of extends Type> = Required<Of>["~presence"] extends "optional" ? true : false;

/** `Values`, in which those at the end may be missing if their `Elements` are optional. */
type Missable<Elements, Values> = Elements extends readonly [...infer Before, infer Last extends Type]
  ? [IsOptional<Last>, Values] extends [true, [...infer Earlier, infer Value]]
    ? [...Missable<Before, Earlier>, Value?]
    : Values
  : Values;

type Results<Elements extends readonly Type[]> = Missable<
  Elements,
  { -readonly [Index in keyof Elements]: Infer<Elements[Index]> }
>;
type Inputs<Elements extends readonly Type[]> = Missable<
  Elements,
  { -readonly [Index in keyof Elements]: InferInput<Elements[Index]> }
>;
type Followed<Values, Rest> = Values extends unknown[] ? [...Values, ...Rest[]] : never;

/**
 * An array of these elements, and then of any number of `rest`. Those at the end may be `t.optional`.
 *
 * @example
 * parse(t.tuple([t.string, t.f64]), '["x", 1.5]');
 * parse(t.tuple([t.string], { rest: t.f64 }), '["sum", 1, 2]');
 */
export function tuple<const Elements extends readonly Type[], Rest extends Type>(
  elements: Elements,
  options: { readonly rest: Rest },
): Type<Followed<Results<Elements>, Infer<Rest>>, Presence, Followed<Inputs<Elements>, InferInput<Rest>>>;
export function tuple<const Elements extends readonly Type[]>(
  elements: Elements,
): Type<Results<Elements>, Presence, Inputs<Elements>>;
export function tuple(elements: readonly Type[], options?: { readonly rest?: Type }): Type {
  const { rest } = optionsOf(options, "rest");
  return createType({ kind: TUPLE_KIND, elements: elements.map(definitionOf), rest: rest && definitionOf(rest) });
}

/** Ignores an argument that is no object, since `list.map(t.tuple)` passes an index there. */
function optionsOf<Options extends object>(options: Options | undefined, name: string): Partial<Options> {
  if (typeof options !== "object") return {};
  checkOptionNames(options, [name]);
  return options;
}

interface TypedArrays {
  i8: Int8Array;
  i16: Int16Array;
  i32: Int32Array;
  u8: Uint8Array;
  u16: Uint16Array;
  u32: Uint32Array;
  i64: BigInt64Array;
  u64: BigUint64Array;
  f32: Float32Array;
  f64: Float64Array;
}

/**
 * An array of fixed-width numbers, read as a typed array.
 *
 * @example
 * parse(t.typedArray(t.f32), "[0.5, 1]"); // Float32Array
 */
export function typedArray<Format extends FixedWidthFormat, In = unknown>(
  number: NumberType<unknown, Format, In>,
): Type<TypedArrays[Format], Presence, In[]> {
  const element = unwrap(definitionOf(number));
  if (element.kind !== "number" || !(element.format in TYPED_ARRAYS)) {
    throw new TypeError("t.typedArray takes a fixed-width number type, such as t.f64 or t.u8");
  }
  return createType({ kind: TYPED_ARRAY_KIND, element, format: element.format as FixedWidthFormat });
}

type Keyed<Key extends string, T> = string extends Key ? Record<string, T> : { [Name in Key]?: T };

/**
 * An object with any keys, or with those that fit the string or enum type `keys`.
 *
 * @example
 * parse(t.record(t.u32), '{"a": 1, "b": 2}');
 * parse(t.record(t.u32, { keys: t.enum(["red", "green"]) }), '{"red": 1}');
 */
export function record<T, Key extends string, In = unknown, KeyIn = unknown, P extends Presence = Presence>(
  value: Type<T, P, In>,
  options: { readonly keys: Type<Key, Presence, KeyIn> },
): Type<Keyed<Key, T>, Presence, Keyed<KeyIn extends string ? KeyIn : string, In>>;
export function record<T, In = unknown, P extends Presence = Presence>(
  value: Type<T, P, In>,
): Type<Record<string, T>, Presence, Record<string, In>>;
export function record(value: Type, options?: { readonly keys?: Type }): Type {
  const { keys } = optionsOf(options, "keys");
  if (keys === undefined) return createType(around("record", definitionOf(value)));
  if (!givesStrings(definitionOf(keys)))
    throw new TypeError("The keys of t.record must be of a string or enum type. t.map takes others");
  return createType({ kind: KEYED_RECORD_KIND, key: definitionOf(keys), value: definitionOf(value) });
}

function givesStrings(key: Definition): boolean {
  const inner = unwrap(key);
  if (inner.kind === "check") return givesStrings(inner.inner);
  return (
    inner.kind === "string" || (inner.kind === "enum" && inner.members.every(({ value }) => typeof value === "string"))
  );
}

/**
 * An object, read as a `Map` in the order of the input. The keys are of a string, enum, integer or bool type.
 *
 * @example
 * parse(t.map(t.u64, t.string), '{"18446744073709551615": "max"}');
 */
export function map<Key, T, In = unknown, P extends Presence = Presence>(
  key: Type<Key>,
  value: Type<T, P, In>,
): Type<Map<Key, T>, Presence, Record<string, In>> {
  return createType({ kind: MAP_KIND, key: checkedKey(definitionOf(key)), value: definitionOf(value) });
}

function checkedKey(key: Definition): Definition {
  const inner = unwrap(key);
  if (inner.kind === "check" || inner.kind === "custom") checkedKey(inner.inner);
  else if (
    inner.kind === "number" ? /^f|String/.test(inner.format) : !["string", "enum", "bool"].includes(inner.kind)
  ) {
    throw new TypeError("The keys of t.map must be of a string, enum, integer or bool type");
  }
  return key;
}

type Column<Of extends Type> =
  Of extends NumberType<unknown, infer Format extends FixedWidthFormat>
    ? TypedArrays[Format]
    : Of extends { readonly "~presence"?: "optional" }
      ? (Infer<Of> | undefined)[]
      : Infer<Of>[];

/**
 * An array of objects, read as one array a field. A field that is plainly a fixed-width number gets a typed array.
 *
 * @example
 * const { length, columns } = parse(t.columns(t.struct({ x: t.f64 })), '[{"x": 1}, {"x": 2}]');
 */
export function columns<F extends Fields, In = unknown>(
  struct: StructType<unknown, F, In>,
): ColumnsType<{ length: number; columns: { -readonly [Name in keyof F]: Column<F[Name]> } }, In[]> {
  const row = unwrap(definitionOf(struct));
  if (row.kind !== "struct" || row.unknownFields === "keep") {
    throw new TypeError("t.columns takes a struct that does not keep unknown fields");
  }
  return createType({ kind: COLUMNS_KIND, row });
}
