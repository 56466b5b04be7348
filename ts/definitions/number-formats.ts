export const INTEGER_RANGES = {
  i8: [-128, 127],
  i16: [-32768, 32767],
  i32: [-2147483648, 2147483647],
  u8: [0, 255],
  u16: [0, 65535],
  u32: [0, 4294967295],
  int: [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  i64: [-(2n ** 63n), 2n ** 63n - 1n],
  u64: [0n, 2n ** 64n - 1n],
} as const;

export const TYPED_ARRAYS = {
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  f32: Float32Array,
  f64: Float64Array,
} as const;

/**
 * The name of a number type that a typed array can hold.
 *
 * @example
 * const format: FixedWidthFormat = "f32";
 */
export type FixedWidthFormat = keyof typeof TYPED_ARRAYS;
/**
 * The name of a number type.
 *
 * @example
 * const format: NumberFormat = "bigint";
 */
export type NumberFormat = FixedWidthFormat | "int" | "bigint" | "numberString";
