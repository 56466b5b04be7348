// Unknown keywords mean nothing, so any object that is passed for a schema by mistake would accept every value.

import { isPlainObject, tagOf } from "../../../base/errors/describe.ts";
import type { JsonSchema } from "./node.ts";
import { isOpenApi } from "./openapi.ts";

const CHOOSING_KEYWORDS = ["$ref", "type", "allOf", "anyOf", "oneOf"];

/** An OpenAPI document that does not name one of its schemas. */
export function isWholeOpenApi(schema: unknown): boolean {
  return isOpenApi(schema) && !CHOOSING_KEYWORDS.some((key) => key in schema);
}

/** What to do instead, if `schema` is such a mistake. */
export function adviceOnLookalike(schema: JsonSchema): string | undefined {
  if (typeof schema === "boolean") return undefined;
  // What zod exports has a hidden `~standard` too.
  if ("~standard" in schema && ("~run" in schema || !isPlainObject(schema))) {
    return "use toJsonSchema or fromStandardSchema";
  }
  const tag = tagOf(schema);
  if (tag === "Promise") return "await it first";
  if (tag === "Module" && Object.keys(schema).join() === "default") return "pass the module's default export";
  if (tag !== "Object" && tag !== "Module") return `pass the parsed document, not its ${tag}`;
  return isWholeOpenApi(schema)
    ? 'use fromOpenApi, or name one schema of the document, as in { ...document, $ref: "#/components/schemas/Pet" }'
    : undefined;
}
