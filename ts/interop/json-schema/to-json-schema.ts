import type { Type } from "../../definitions/type.ts";
import { standardJsonSchema } from "../../factories/standard-props/json-schema-export.ts";

/**
 * The JSON Schema (draft 2020-12) of the JSON that a type reads. What only a hook knows is left out.
 *
 * @example
 * toJsonSchema(t.array(t.u8)); // { type: "array", items: { type: "integer", minimum: 0, maximum: 255 }, ... }
 */
export function toJsonSchema(type: Type): Record<string, unknown> {
  return standardJsonSchema(type).input({ target: "draft-2020-12" });
}
