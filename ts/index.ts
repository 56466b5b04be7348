// The root entry: everything public in `zigjson`.

export { configure } from "./codegen/generate.ts";
export { JsonError, type JsonErrorCode } from "./errors/json-error.ts";
export { parse, type SafeParseResult, safeParse, validate } from "./parse/plain.ts";
export * as t from "./t/index.ts";
export type { FixedWidthFormat, NumberFormat, Primitive, UnknownFields } from "./types/definition.ts";
export type { FieldAliases, Input, ParseOptions, StringifyOptions } from "./types/options.ts";
export type { Token, TokenReader, TokenType, TokenWriter } from "./types/tokens.ts";
export type { ColumnsType, Fields, Infer, NumberType, Presence, StructType, Type } from "./types/type.ts";
export { Arena, type Parsed, parseFromSlice, parseFromSliceLeaky } from "./values/arena.ts";
export {
  extractAt,
  getArray,
  getBool,
  getFloat,
  getInt,
  getObject,
  getString,
  jsonPath,
  parseFromValue,
} from "./values/extract.ts";
export type { Path } from "./values/path.ts";
export { Value, type ValueKind } from "./values/value.ts";
export { memoryStats } from "./wasm/arena-memory.ts";
export { init, initSync } from "./wasm/module.ts";
export { format } from "./write/format.ts";
export { stringify, stringifyToBytes } from "./write/stringify.ts";
