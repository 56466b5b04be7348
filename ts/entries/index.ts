// The root entry: everything public in `zigjson`.

export { memoryStats } from "../base/core/arena-memory.ts";
export { init, initSync } from "../base/core/module.ts";
export { configure } from "../base/dynamic-code.ts";
export type { JsonErrorCode } from "../base/errors/issue.ts";
export { JsonError } from "../base/errors/json-error.ts";
export { JsonNumber } from "../base/json-number.ts";
export { decode, safeDecode } from "../decode/calls.ts";
export type { Primitive, UnknownFields } from "../definitions/definition.ts";
export type { FixedWidthFormat, NumberFormat } from "../definitions/number-formats.ts";
export type { FieldAliases, Input, ParseOptions, StringifyOptions } from "../definitions/options.ts";
export type { Token, TokenReader, TokenType, TokenWriter } from "../definitions/tokens.ts";
export type {
  ColumnsType,
  Fields,
  Infer,
  InferInput,
  NumberType,
  Presence,
  SafeParseResult,
  StructType,
  Type,
} from "../definitions/type.ts";
export * as t from "../factories/index.ts";
export { Arena, type Parsed, parseFromSlice, parseFromSliceLeaky } from "../lazy/arena.ts";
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
} from "../lazy/extract.ts";
export type { Path } from "../lazy/path.ts";
export { Value, type ValueKind } from "../lazy/value.ts";
export { parse, safeParse, validate } from "../read/calls.ts";
export { is } from "../write/encode/is.ts";
export { format } from "../write/format.ts";
export { stringify, stringifyToBytes } from "../write/stringify.ts";
