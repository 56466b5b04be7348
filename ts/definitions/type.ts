import type { JsonError } from "../base/errors/json-error.ts";
import type { NumberFormat } from "./number-formats.ts";
import type { StandardProps } from "./standard.ts";

/**
 * Whether a struct field of this type may be missing from the result.
 *
 * @example
 * const note: Type<string, "optional"> = t.optional(t.string);
 */
export type Presence = "required" | "optional";

/**
 * Describes a JSON value and the JavaScript value `T` that it becomes. Make one with `t`.
 *
 * @example
 * const Tags: Type<string[]> = t.array(t.string);
 */
export interface Type<T = unknown, P extends Presence = Presence, In = unknown> {
  /** The Standard Schema interface, which checks an already parsed JSON value. */
  readonly "~standard": StandardProps<T, In>;
  /** For the type checker only: absent at run time. */
  readonly "~presence"?: P;
  /** For the type checker only. It keeps an optional type from passing for one whose field is always there. */
  readonly "~asField"?: { readonly value: [P] extends ["optional"] ? T | undefined : T };
}

/**
 * The JavaScript type that a zigjson type parses to.
 *
 * @example
 * const Point = t.struct({ x: t.f64, y: t.f64 });
 * type Point = Infer<typeof Point>; // { x: number; y: number }
 */
export type Infer<Of extends Type> = Of extends { readonly "~standard": StandardProps<infer T> } ? T : never;

/**
 * The JavaScript type of the JSON that a zigjson type reads, under its keys where those are literal.
 *
 * @example
 * const Post = t.struct({ postedAt: t.date }, { rename: "snake_case" });
 * type PostJson = InferInput<typeof Post>; // { posted_at: string }
 */
export type InferInput<Of extends Type> = NonNullable<Of["~standard"]["types"]>["input"];

/**
 * One of the number types, such as `t.u8`.
 *
 * @example
 * const Id: NumberType<bigint, "u64"> = t.u64;
 */
export interface NumberType<T, Format extends NumberFormat = NumberFormat, In = unknown> extends Type<T, Presence, In> {
  /** For the type checker only: absent at run time. */
  readonly "~format": Format;
}

/**
 * The types of a struct's fields, by name.
 *
 * @example
 * const stamps = { created: t.date, changed: t.date } satisfies Fields;
 */
export type Fields = { readonly [name: string]: Type };

/**
 * What `t.struct` returns.
 *
 * @example
 * const namesOf = (struct: StructType<object>) => Object.keys(struct.fields);
 */
export interface StructType<T, F extends Fields = Fields, In = unknown, Options = unknown>
  extends Type<T, Presence, In> {
  /** The type of each field, by its name. */
  readonly fields: Readonly<F>;
  /** For the type checker only: absent at run time. */
  readonly "~fields": F;
  /** For the type checker only: absent at run time. */
  readonly "~options"?: Options;
}

/**
 * What `t.columns` returns.
 *
 * @example
 * const Points: ColumnsType<{ x: Float64Array }> = t.columns(t.struct({ x: t.f64 }));
 */
export interface ColumnsType<T, In = unknown> extends Type<T, Presence, In> {
  /** For the type checker only: absent at run time. */
  readonly "~columns": true;
}

/**
 * What `safeParse` and `safeDecode` return.
 *
 * @example
 * const result: SafeParseResult<number> = safeParse(t.u8, "256");
 */
export type SafeParseResult<T> =
  | { readonly ok: true; readonly value: T; readonly error?: undefined }
  | { readonly ok: false; readonly error: JsonError; readonly value?: undefined };
