// The root entry: everything public in `zigjson`.

export { configure } from "./codegen/generate.ts";
export { JsonError, type JsonErrorCode } from "./errors/json-error.ts";
export * as t from "./t/index.ts";
export type { FieldAliases, Input, ParseOptions, StringifyOptions } from "./types/options.ts";
export type { Token, TokenReader, TokenType, TokenWriter } from "./types/tokens.ts";
export type { Infer, NumberType, StructType, Type } from "./types/type.ts";
