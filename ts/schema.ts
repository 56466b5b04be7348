// The entry `zigjson/schema`: schemas in and out, and code generation.

export { fromJsonSchema } from "./schema/from-json-schema.ts";
export { fromStandardSchema } from "./schema/from-standard-schema.ts";
export type { GenerateOptions } from "./schema/generating/names.ts";
export { generateTypeScript } from "./schema/generating/typescript.ts";
export { generateZig } from "./schema/generating/zig.ts";
export { inferSchema } from "./schema/infer-schema.ts";
export type { JsonSchema } from "./schema/reading/node.ts";
export type { JsonSchemaOptions } from "./schema/reading/read-schema.ts";
export { toJsonSchema } from "./schema/to-json-schema.ts";
