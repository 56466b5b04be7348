// The entry `zigjson/schema`: schemas in and out, and code generation.

export { toJsonSchema } from "./schema/to-json-schema.ts";
