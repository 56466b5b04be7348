// The entry `zigjson/schema`: schemas in and out, and code generation.

export { fromJsonSchema, fromOpenApi } from "../interop/json-schema/from-json-schema.ts";
export type { GenerateOptions } from "../interop/json-schema/generating/options.ts";
export { generateTypeScript } from "../interop/json-schema/generating/typescript.ts";
export { generateZig } from "../interop/json-schema/generating/zig.ts";
export { inferSchema } from "../interop/json-schema/infer-schema.ts";
export type { JsonSchema } from "../interop/json-schema/reading/node.ts";
export type { JsonSchemaOptions } from "../interop/json-schema/reading/options.ts";
export { toJsonSchema, toOpenApiComponents } from "../interop/json-schema/to-json-schema.ts";
export { fromStandardSchema } from "../interop/standard-schema/from-standard-schema.ts";
