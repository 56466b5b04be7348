import { ANY, RAW, VALUE } from "../definitions/definition.ts";
import type { Type } from "../definitions/type.ts";
import type { Value } from "../lazy/value.ts";
import { createType } from "./create.ts";

/**
 * Anything, as plain values.
 *
 * @example
 * parse(t.any, '{"id": 9007199254740993}'); // { id: 9007199254740993n }
 */
export const any: Type<unknown> = createType(ANY);

/**
 * Anything, as its source text.
 *
 * @example
 * parse(t.array(t.raw), '[{"a": 1.10}]'); // ['{"a": 1.10}']
 */
export const raw: Type<string> = createType(RAW);

/**
 * Anything, as a lazy `Value` in an arena.
 *
 * @example
 * parseFromSlice(t.value, bytes).value.get("id").unpack(t.u64);
 */
export const value: Type<Value> = createType(VALUE);
