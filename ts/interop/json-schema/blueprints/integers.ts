// Chooses the width of an integer from its bounds and its `format`.

import { INTEGER_RANGES } from "../../../definitions/number-formats.ts";
import type { Bound } from "../reading/node.ts";
import type { NumberForm } from "./blueprint.ts";

export type IntegerFormat = keyof typeof INTEGER_RANGES;

const NARROWEST_FIRST: readonly IntegerFormat[] = ["u8", "i8", "u16", "i16", "u32", "i32", "int", "u64", "i64"];

export function narrowestFormat(min: Bound, max: Bound): IntegerFormat | undefined {
  return NARROWEST_FIRST.find((format) => INTEGER_RANGES[format][0] <= min && max <= INTEGER_RANGES[format][1]);
}

/** Returns the bounds of a form that `range` does not already enforce. */
export function boundsInside(
  range: readonly [Bound, Bound] | undefined,
  { min, max }: Pick<NumberForm, "min" | "max">,
) {
  return {
    min: range !== undefined && min !== undefined && min <= range[0] ? undefined : min,
    max: range !== undefined && max !== undefined && max >= range[1] ? undefined : max,
  };
}

const WIDEST = [-(2n ** 127n), 2n ** 127n - 1n] as const;

/** The values of `format` that name a width. `bigint` is what `inferSchema` writes beyond 64 bits. */
const HINTS = new Map<string | undefined, readonly [Bound, Bound]>([
  ["int8", INTEGER_RANGES.i8],
  ["int16", INTEGER_RANGES.i16],
  ["int32", INTEGER_RANGES.i32],
  ["int64", INTEGER_RANGES.i64],
  ["uint8", INTEGER_RANGES.u8],
  ["uint16", INTEGER_RANGES.u16],
  ["uint32", INTEGER_RANGES.u32],
  ["uint64", INTEGER_RANGES.u64],
  ["bigint", WIDEST],
]);

/** Generated code needs a width. It comes from the bounds, then from `format`, then from `usual`. */
export function declaredRange(form: NumberForm, usual: readonly [Bound, Bound]): readonly [bigint, bigint] {
  const holdsBounds = ([low, high]: readonly [Bound, Bound]): boolean =>
    (form.min ?? low) <= high && (form.max ?? high) >= low;
  // A lone bound may lie beyond the far end of a range, and leave no value in it.
  const far = (bound: Bound = 0): bigint => 2n * BigInt(bound);
  const ranges = [HINTS.get(form.format) ?? usual, INTEGER_RANGES.i64, INTEGER_RANGES.u64, WIDEST];
  const [low, high] = ranges.find(holdsBounds) ?? [far(form.max), far(form.min)];
  const [min, max] = [BigInt(form.min ?? low), BigInt(form.max ?? high)];
  // A schema that went through JSON.parse has lost the last digits of the largest 64-bit integers.
  return [min, max === 2n ** 63n || max === 2n ** 64n ? max - 1n : max];
}
