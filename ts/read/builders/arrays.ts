// Builds arrays of numbers. Integers and floats have separate code, since V8 remembers the element kind at each allocation.

import type { FixedWidthFormat } from "../../definitions/number-formats.ts";
import { TYPED_ARRAYS } from "../../definitions/number-formats.ts";
import { buildNumber } from "./scalars.ts";
import type { Build } from "./state.ts";

/** V8 makes a slow array if more elements than this are allocated at once, but not if it grows to them. */
export const MAX_PREALLOCATED = 2 ** 25;

export function newArray<T>(length: number): T[] {
  return new Array(length <= MAX_PREALLOCATED ? length : 0);
}

export function buildInts({ words }: Build, record: number): number[] {
  const length = words[record];
  if (length === 2) return [words[record + 2], words[record + 4]];
  if (length === 3) return [words[record + 2], words[record + 4], words[record + 6]];
  if (length === 1) return [words[record + 2]];
  const array = new Array<number>(length <= MAX_PREALLOCATED ? length : 0);
  for (let index = 0; index < length; index++) array[index] = words[record + 2 + 2 * index];
  return array;
}

export function buildFloats({ words, floats }: Build, record: number): number[] {
  const length = words[record];
  const first = (record >> 1) + 1;
  if (length === 2) return [floats[first], floats[first + 1]];
  if (length === 3) return [floats[first], floats[first + 1], floats[first + 2]];
  const array = new Array<number>(length <= MAX_PREALLOCATED ? length : 0);
  for (let index = 0; index < length; index++) array[index] = floats[first + index];
  return array;
}

/** The length of the array whose slot has this low word. */
export function lengthAt({ words }: Build, record: number): number {
  return record === 0 ? 0 : words[record];
}

export function buildTypedArray(format: FixedWidthFormat, build: Build, record: number): ArrayBufferView {
  const length = lengthAt(build, record);
  const first = (record >> 1) + 1;
  if (format === "f64") return build.floats.slice(first, first + length);
  if (format === "f32") return new Float32Array(build.floats.subarray(first, first + length));
  if (format === "i64" || format === "u64") {
    const bits = new BigInt64Array(length);
    for (let index = 0; index < length; index++)
      bits[index] = build.views.signedLongs[build.words[2 * (first + index)] >> 1];
    return format === "i64" ? bits : new BigUint64Array(bits.buffer);
  }
  const array = new TYPED_ARRAYS[format](length);
  for (let index = 0; index < length; index++) array[index] = buildNumber(build, 2 * (first + index));
  return array;
}
