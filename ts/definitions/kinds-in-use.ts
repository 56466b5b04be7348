// A kind of type needs code in several stages, and a program should bundle only the code of the kinds that it makes,
// in the stages that it calls. So each stage reaches a kind's code through `inUse.kind && code`, and the kind's factory
// takes its name from a constant below, which sets that flag. When Rollup drops the factory, it drops the constant, sees
// that the flag is always false, and drops the code too.

import { flagged, partsInUse } from "../base/core/parts.ts";
import type { Definition } from "./definition.ts";

/** The flags are typed `true` so that `inUse.kind && code` has the type of `code`. Kinds that are always bundled have none. */
export const inUse = {
  date: false as true,
  bytes: false as true,
  raw: false as true,
  set: false as true,
  typedArray: false as true,
  columns: false as true,
  tuple: false as true,
  map: false as true,
  taggedUnion: false as true,
  discriminated: false as true,
  union: false as true,
  withSource: false as true,
  check: false as true,
  custom: false as true,
  fromTokens: false as true,
};

export const DATE_KIND = /* @__PURE__ */ flagged("date", () => {
  inUse.date = partsInUse.kinds = true;
});
export const BYTES_KIND = /* @__PURE__ */ flagged("bytes", () => {
  inUse.bytes = partsInUse.kinds = true;
});
export const RAW_KIND = /* @__PURE__ */ flagged("raw", () => {
  inUse.raw = true;
});
export const SET_KIND = /* @__PURE__ */ flagged("set", () => {
  inUse.set = true;
});
export const TYPED_ARRAY_KIND = /* @__PURE__ */ flagged("typedArray", () => {
  inUse.typedArray = true;
});
export const COLUMNS_KIND = /* @__PURE__ */ flagged("columns", () => {
  inUse.columns = true;
});
export const TUPLE_KIND = /* @__PURE__ */ flagged("tuple", () => {
  inUse.tuple = partsInUse.kinds = true;
});
export const MAP_KIND = /* @__PURE__ */ flagged("map", () => {
  inUse.map = partsInUse.kinds = true;
});
export const TAGGED_UNION_KIND = /* @__PURE__ */ flagged("taggedUnion", () => {
  inUse.taggedUnion = partsInUse.kinds = true;
});
export const DISCRIMINATED_KIND = /* @__PURE__ */ flagged("discriminated", () => {
  inUse.discriminated = partsInUse.kinds = true;
});
export const UNION_KIND = /* @__PURE__ */ flagged("union", () => {
  inUse.union = partsInUse.kinds = true;
});
export const WITH_SOURCE_KIND = /* @__PURE__ */ flagged("withSource", () => {
  inUse.withSource = true;
});
export const CHECK_KIND = /* @__PURE__ */ flagged("check", () => {
  inUse.check = partsInUse.rules = true;
});
export const CUSTOM_KIND = /* @__PURE__ */ flagged("custom", () => {
  inUse.custom = true;
});
export const FROM_TOKENS_KIND = /* @__PURE__ */ flagged("fromTokens", () => {
  inUse.fromTokens = inUse.raw = true;
});
/** A record whose keys have a type is read as a map is. */
export const KEYED_RECORD_KIND = /* @__PURE__ */ flagged("record", () => {
  inUse.map = partsInUse.kinds = true;
});

/** Gives its argument. It is for a definition that comes from a schema, whose parts may be of any kind. */
export const withAnyKind = /* @__PURE__ */ flagged(
  (definition: Definition): Definition => definition,
  () => {
    for (const kind in inUse) inUse[kind as keyof typeof inUse] = true;
    partsInUse.kinds = true;
  },
);
