// Everything under `t`.

export { array, columns, map, record, set, tuple, typedArray } from "./collections.ts";
export { extend, omit, partial, pick, required } from "./derived-structs.ts";
export { epoch } from "./epoch.ts";
export { check, custom, fromTokens } from "./hooks.ts";
export { brand, meta } from "./labels.ts";
export { rename } from "./renamed-type.ts";
export {
  bigint,
  bool,
  bytes,
  date,
  dateIn,
  enumType as enum,
  f32,
  f64,
  i8,
  i16,
  i32,
  i64,
  int,
  literal,
  nativeEnum,
  nullType as null,
  numberString,
  quoted,
  string,
  u8,
  u16,
  u32,
  u64,
  voidType as void,
} from "./scalars.ts";
export {
  email,
  hostname,
  ipv4,
  ipv6,
  isoDate,
  isoDateTime,
  isoDuration,
  isoTime,
  url,
  uuid,
  webUrl,
} from "./string-formats.ts";
export { field, nullable, nullish, optional, struct, withAliases } from "./structs.ts";
export { discriminated, recursive, taggedUnion, union } from "./unions.ts";
export { any, raw, value, withSource } from "./untyped.ts";
