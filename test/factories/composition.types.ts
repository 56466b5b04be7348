// Checked by `tsc`, and never run.

import { expectTypeOf } from "vitest";
import { type Infer, type InferInput, parse, type StructType, stringify, type Type, t } from "zigjson";

const User = t.struct(
  {
    userId: t.quoted(t.u64),
    parseHTTPResponse2: t.date,
    _ownName: t.field(t.string, { name: "name" }),
    _kind: t.field(t.enum(["a", "b"]), { default: "a" }),
    homePage: t.nullish(t.url),
  },
  { rename: "snake_case" },
);

expectTypeOf<InferInput<typeof User>>().toEqualTypeOf<{
  user_id: number | bigint | string;
  parse_http_response2: string;
  name: string;
  _kind?: "a" | "b";
  home_page?: string | null;
}>();
expectTypeOf<NonNullable<(typeof User)["~standard"]["types"]>["input"]>().toEqualTypeOf<InferInput<typeof User>>();

const Login = t.pick(User, ["userId", "homePage"]);
expectTypeOf(parse(Login, "")).toEqualTypeOf<{ userId: bigint; homePage?: string | null }>();
expectTypeOf(parse(t.omit(Login, ["homePage"]), "")).toEqualTypeOf<{ userId: bigint }>();
expectTypeOf(parse(t.partial(Login), "")).toEqualTypeOf<{ userId?: bigint; homePage?: string | null }>();
expectTypeOf(parse(t.required(Login), "")).toEqualTypeOf<{ userId: bigint; homePage: string | null }>();
const Extended = t.extend(Login, { userId: t.string, isNew: t.bool });
expectTypeOf(parse(Extended, "")).toEqualTypeOf<{ userId: string; isNew: boolean; homePage?: string | null }>();
expectTypeOf<InferInput<typeof Extended>>().toEqualTypeOf<{
  user_id: string;
  is_new: boolean;
  home_page?: string | null;
}>();
expectTypeOf(parse(t.meta(User, { id: "User" }).fields.userId, "")).toEqualTypeOf<bigint>();
// @ts-expect-error: no such field
t.pick(User, ["user_id"]);

const UserId = t.brand(t.u64, "UserId");
export const id: bigint = parse(UserId, "");
// @ts-expect-error: a plain bigint is no UserId
export const branded: Infer<typeof UserId> = 1n;
stringify(UserId, parse(UserId, ""));

const Event = t.discriminated(
  "v",
  { one: t.struct({ v: t.literal(1), a: t.u8 }), two: t.struct({ v: t.string }) },
  { fallback: t.raw },
);
expectTypeOf(parse(Event, "")).toEqualTypeOf<{ v: 1; a: number } | { v: "two" } | { v: undefined; value: string }>();

// An optional type does not pass for one whose field is always there.
// @ts-expect-error: as a field it could be missing
export const note: Type<string> = t.optional(t.string);
// @ts-expect-error: likewise under a check
export const checkedNote: Type<string> = t.check(t.optional(t.string), {});
export const honest: Type<string, "optional"> = t.optional(t.string);
export const wide: Type<string | undefined> = t.optional(t.string);
export const anyType: Type[] = [t.optional(t.string), t.field(t.nullish(t.u8), { name: "a" })];
const load = <T>(type: Type<T>): T => parse(type, "");
load(t.optional(t.string));
load(t.nullable(t.check(t.optional(t.string), {})));
load(t.field(t.optional(t.string), { name: "a" }));
expectTypeOf(parse(t.optional(t.string), "")).toEqualTypeOf<string>();
expectTypeOf(parse(t.array(t.optional(t.string)), "")).toEqualTypeOf<string[]>();
export const struct: StructType<{ userId: bigint }> = Login;
export const pageOf = <T>(item: Type<T>): Type<{ items: T[] }> => t.struct({ items: t.array(item) });
export const save = <T>(type: Type<T>, value: T): string => stringify(type, value);

stringify(t.array(t.u8), [1] as readonly number[]);
stringify(t.struct({ a: t.tuple([t.u8]), b: t.set(t.u8) }), {
  a: [1],
  b: new Set([1]) as ReadonlySet<number>,
} as const);
// @ts-expect-error: still checked
stringify(t.array(t.u8), ["1"] as readonly string[]);

const named = t.field(t.string, { name: "N" });
const defaulted = t.field(t.u8, { default: 1 });
const Wrapped = t.struct({ a: t.optional(named), b: t.check(defaulted, { max: 3 }), c: t.brand(defaulted, "C") });
expectTypeOf<InferInput<typeof Wrapped>>().toEqualTypeOf<{ N?: string; b?: number; c?: number }>();
const Hooked = t.struct({ a: t.nullable(t.custom(t.check(named, {}), { parse: Number })) });
expectTypeOf<InferInput<typeof Hooked>>().toEqualTypeOf<{ N: string | null }>();
const Replaced = t.extend(Hooked, { a: t.nullish(t.bool) });
expectTypeOf<InferInput<typeof Replaced>>().toEqualTypeOf<{ N?: boolean | null }>();
expectTypeOf(parse(Replaced, "")).toEqualTypeOf<{ a?: boolean | null }>();
const Retyped = t.extend(Hooked, { a: t.bool });
expectTypeOf(parse(Retyped, "")).toEqualTypeOf<{ a: boolean }>();

enum Level {
  Low = 1,
  High = "high",
}
expectTypeOf(parse(t.nativeEnum(Level), "")).toEqualTypeOf<Level>();
expectTypeOf(parse(t.tuple([t.string], { rest: t.u64 }), "")).toEqualTypeOf<[string, ...bigint[]]>();
expectTypeOf(parse(t.tuple([t.string, t.optional(t.u8)]), "")).toEqualTypeOf<[string, number?]>();
expectTypeOf(parse(t.record(t.u8, { keys: t.enum(["a", "b"]) }), "")).toEqualTypeOf<{ a?: number; b?: number }>();
expectTypeOf(parse(t.struct({ a: t.u8 }, { rest: t.u8 }), "").other).toEqualTypeOf<number>();
expectTypeOf(parse(t.withSource(t.u8), "")).toEqualTypeOf<{ value: number; source: string }>();
expectTypeOf(parse(t.discriminated("k", { a: t.discriminated("v", { b: t.void }) }), "")).toEqualTypeOf<{
  k: "a";
  v: "b";
}>();
