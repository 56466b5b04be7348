// Checked by `tsc`, and never run.

import { expectTypeOf } from "vitest";
import {
  Arena,
  type Infer,
  type JsonError,
  parse,
  parseFromSlice,
  parseFromSliceLeaky,
  safeParse,
  type Type,
  t,
  type Value,
} from "zigjson";

const valueOfType = <Of extends Type>(type: Of) => expectTypeOf(parse(type, "") as Infer<Of>);

valueOfType(t.tuple([t.bool, t.string, t.null, t.date])).toEqualTypeOf<[boolean, string, null, Date]>();
valueOfType(t.tuple([t.i8, t.u32, t.int, t.f32, t.f64])).toEqualTypeOf<[number, number, number, number, number]>();
valueOfType(t.tuple([t.i64, t.u64, t.bigint, t.quoted(t.i64)])).toEqualTypeOf<[bigint, bigint, bigint, bigint]>();
valueOfType(t.tuple([t.numberString, t.raw, t.any, t.value])).toEqualTypeOf<[string, string, unknown, Value]>();
valueOfType(t.bytes).toEqualTypeOf<Uint8Array>();
valueOfType(t.union([t.literal("a"), t.literal(1), t.literal(true)])).toEqualTypeOf<"a" | 1 | true>();
valueOfType(t.enum(["a", "b"])).toEqualTypeOf<"a" | "b">();
valueOfType(t.enum(["a"], { fallback: "other" })).toEqualTypeOf<"a" | "other">();
valueOfType(t.enum({ off: 0, on: 1 })).toEqualTypeOf<"off" | "on">();
valueOfType(t.array(t.nullable(t.u8))).toEqualTypeOf<(number | null)[]>();
valueOfType(t.set(t.string)).toEqualTypeOf<Set<string>>();
valueOfType(t.typedArray(t.u64)).toEqualTypeOf<BigUint64Array>();
valueOfType(t.record(t.bool)).toEqualTypeOf<Record<string, boolean>>();
valueOfType(t.map(t.i64, t.date)).toEqualTypeOf<Map<bigint, Date>>();
valueOfType(t.custom(t.string, { parse: (text) => new URL(text) })).toEqualTypeOf<URL>();

const Post = t.struct({
  id: t.u64,
  optional: t.optional(t.string),
  nullable: t.nullable(t.string),
  nullish: t.nullish(t.string),
  nullableOptional: t.nullable(t.optional(t.string)),
  renamed: t.field(t.optional(t.u8), { name: "other" }),
  defaulted: t.field(t.optional(t.u8), { default: 1 }),
  checked: t.check(t.optional(t.u8), { min: 1 }),
});

interface Post {
  id: bigint;
  optional?: string;
  nullable: string | null;
  nullish?: string | null;
  nullableOptional?: string | null;
  renamed?: number;
  defaulted: number;
  checked?: number;
}

valueOfType(Post).toEqualTypeOf<Post>();
valueOfType(t.withAliases(Post, { id: "_id" })).toEqualTypeOf<Post>();

const Dot = t.struct({ r: t.f64 });
valueOfType(t.taggedUnion({ a: t.u8, b: t.void })).toEqualTypeOf<
  { tag: "a"; value: number } | { tag: "b"; value: undefined }
>();
valueOfType(t.discriminated("kind", { dot: Dot, none: t.struct({}) })).toEqualTypeOf<
  { kind: "dot"; r: number } | { kind: "none" }
>();

interface Tree {
  children: Tree[];
  parent?: Tree;
}

const Tree: Type<Tree> = t.recursive(() => t.struct({ children: t.array(Tree), parent: t.optional(Tree) }));
valueOfType(t.struct({ root: Tree })).toEqualTypeOf<{ root: Tree }>();

expectTypeOf(parse(Post, "")).toEqualTypeOf<Post>();
expectTypeOf(parseFromSlice(Post, "").value).toEqualTypeOf<Post>();
expectTypeOf(parseFromSliceLeaky(Post, new Arena(), "")).toEqualTypeOf<Post>();

const result = safeParse(Post, "");
if (result.ok) expectTypeOf(result.value).toEqualTypeOf<Post>();
else expectTypeOf(result.error).toEqualTypeOf<JsonError>();

// @ts-expect-error: a misspelt option
parse(Post, "", { ignoreUnknownField: true });
// @ts-expect-error: a default of another type
t.field(t.u64, { default: 1 });
// @ts-expect-error: no typed array holds these
t.typedArray(t.bigint);
// @ts-expect-error: the annotation does not match
export const Wrong: Type<Tree> = t.recursive(() => t.struct({ children: t.array(t.string) }));
