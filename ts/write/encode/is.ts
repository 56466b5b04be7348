import { definitionOf, TypeBase } from "../../definitions/definition-of.ts";
import { DEFAULT_MAX_DEPTH } from "../../definitions/settings.ts";
import type { Presence, Type } from "../../definitions/type.ts";
import { encoderOf } from "./compile.ts";
import { type Encoder, Encoding, encodeWhole } from "./encoding.ts";

const NO_OPTIONS = /* @__PURE__ */ Object.freeze({});

const encoderOfType = (type: Type): Encoder => encoderOf(definitionOf(type));

/**
 * Whether `value` is a result of `type`, with its field names, dates and bigints: one that `stringify` would write.
 * To check JSON from outside, use `decode`.
 *
 * @example
 * if (is(Post, cached)) render(cached);
 */
export function is<T, P extends Presence = Presence>(type: Type<T, P>, value: unknown): value is T {
  return (
    encodeWhole(TypeBase.encoder(type, encoderOfType), value, new Encoding(NO_OPTIONS, DEFAULT_MAX_DEPTH, false)) !==
    undefined
  );
}
