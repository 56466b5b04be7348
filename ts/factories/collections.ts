import { type Definition, type FixedWidthFormat, TYPED_ARRAYS, unwrap } from "../definitions/definition.ts";
import {
  type ColumnsType,
  definitionOf,
  type Fields,
  type Infer,
  type InferInput,
  type NumberType,
  type Presence,
  type StructType,
  type Type,
} from "../definitions/type.ts";
import { createType } from "./create.ts";
import { around } from "./twins.ts";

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
  return createType({ kind: "set", element: definitionOf(element) });
}

/**
 * An array of exactly these elements.
 *
 * @example
 * parse(t.tuple([t.string, t.f64]), '["x", 1.5]');
 */
export function tuple<const Elements extends readonly Type[]>(
  elements: Elements,
): Type<
  { -readonly [Index in keyof Elements]: Infer<Elements[Index]> },
  Presence,
  { -readonly [Index in keyof Elements]: InferInput<Elements[Index]> }
> {
  return createType({ kind: "tuple", elements: elements.map(definitionOf) });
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
  return createType({ kind: "typedArray", element, format: element.format as FixedWidthFormat });
}

/**
 * An object with any keys.
 *
 * @example
 * parse(t.record(t.u32), '{"a": 1, "b": 2}');
 */
export function record<T, In = unknown, P extends Presence = Presence>(
  value: Type<T, P, In>,
): Type<Record<string, T>, Presence, Record<string, In>> {
  return createType(around("record", definitionOf(value)));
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
  return createType({ kind: "map", key: checkedKey(definitionOf(key)), value: definitionOf(value) });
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
  return createType({ kind: "columns", row });
}
