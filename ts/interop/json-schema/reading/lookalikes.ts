// Detects objects that are passed as a schema by mistake. Unknown keywords are ignored, so they would accept anything.

import { isPlainObject, tagOf } from "../../../base/errors/describe.ts";
import type { JsonSchema } from "./node.ts";
import { isOpenApi } from "./openapi.ts";

const CHOOSING_KEYWORDS = ["$ref", "type", "allOf", "anyOf", "oneOf"];

/** Whether `schema` is an OpenAPI document with no top-level keyword, such as `$ref`, that picks a schema. */
export function isWholeOpenApi(schema: unknown): boolean {
  return isOpenApi(schema) && !CHOOSING_KEYWORDS.some((key) => key in schema);
}

/** Returns advice on what to pass instead, if `schema` is not really a JSON Schema. */
export function adviceOnLookalike(schema: JsonSchema): string | undefined {
  if (typeof schema === "boolean") return undefined;
  // A JSON Schema that zod exports has a hidden `~standard` too, so that key alone proves nothing.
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
