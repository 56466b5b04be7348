import { ANY, VALUE } from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import { RAW_KIND, WITH_SOURCE_KIND } from "../definitions/kinds-in-use.ts";
import type { Presence, Type } from "../definitions/type.ts";
import type { Value } from "../lazy/value.ts";
import { createType } from "./create.ts";

/**
 * Anything, as plain values.
 *
 * @example
 * parse(t.any, '{"id": 9007199254740993}'); // { id: 9007199254740993n }
 */
export const any: Type<unknown> = /* @__PURE__ */ createType(ANY);

/**
 * Anything, as its source text.
 *
 * @example
 * parse(t.array(t.raw), '[{"a": 1.10}]'); // ['{"a": 1.10}']
 */
export const raw: Type<string> = /* @__PURE__ */ createType({ kind: RAW_KIND });

/**
 * What `type` reads, together with its exact text. It is written as that text.
 *
 * @example
 * parse(t.withSource(t.f64), "1.10"); // { value: 1.1, source: "1.10" }
 */
export function withSource<T, In = unknown, P extends Presence = Presence>(
  type: Type<T, P, In>,
): Type<{ value: T; source: string }, Presence, In> {
  return createType({ kind: WITH_SOURCE_KIND, part: definitionOf(type) });
}

/**
 * Anything, as a lazy `Value` in an arena.
 *
 * @example
 * parseFromSlice(t.value, bytes).value.get("id").unpack(t.u64);
 */
export const value: Type<Value> = /* @__PURE__ */ createType(VALUE);
