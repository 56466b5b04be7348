import { checkOptionNames } from "../base/option-checks.ts";
import type {
  Arms,
  CustomDefinition,
  Definition,
  DiscriminatedDefinition,
  Primitive,
} from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import { CUSTOM_KIND, DISCRIMINATED_KIND, TAGGED_UNION_KIND } from "../definitions/kinds-in-use.ts";
import type { Infer, InferInput, Presence, Type } from "../definitions/type.ts";
import type { Hooked } from "../definitions/unnamed.ts";
import { createType } from "./create.ts";
import { unionOf } from "./interning.ts";
import type { Flatten } from "./struct-types.ts";

type Tags<A> = keyof A & (string | number);

function toArms(arms: Record<string, Type>): Arms {
  const entries = Object.entries(arms).map(([tag, type]) => [tag, definitionOf(type)] as const);
  if (entries.length === 0) throw new TypeError("A union needs at least one arm");
  return entries;
}

/**
 * An object whose one key names the arm, as std.json writes a tagged union.
 *
 * @example
 * parse(t.taggedUnion({ text: t.string, ping: t.void }), '{"text": "hi"}'); // { tag: "text", value: "hi" }
 */
export function taggedUnion<A extends Record<string, Type>>(
  arms: A,
): Type<
  { [Tag in Tags<A>]: { tag: `${Tag}`; value: Infer<A[Tag]> } }[Tags<A>],
  Presence,
  { [Tag in Tags<A>]: { [Key in Tag]: InferInput<A[Tag]> } }[Tags<A>]
> {
  return createType({ kind: TAGGED_UNION_KIND, arms: toArms(arms) });
}

type Without<T, Key> = T extends object ? { [Name in keyof T as Exclude<Name, Key>]: T[Name] } : unknown;

/** The arm's own literal, if it declares one, or else its name. */
type TagOf<Arm, Key extends string, Name extends string | number> = Arm extends { readonly [Field in Key]?: unknown }
  ? Key extends keyof Arm
    ? IsLiteral<Exclude<Arm[Key], undefined>> extends true
      ? Exclude<Arm[Key], undefined>
      : `${Name}`
    : `${Name}`
  : `${Name}`;

type IsLiteral<T, All = T> = [T] extends [Primitive]
  ? string extends T
    ? false
    : number extends T
      ? false
      : bigint extends T
        ? false
        : T extends unknown
          ? [All] extends [T]
            ? true
            : false
          : never
  : false;

type ArmTypes = Record<string, Type<object | undefined> | (Type & Hooked)>;

/** Adds the tag to an arm's value. It distributes over an arm that is itself a union. */
type Tagged<Key extends string, Name extends string | number, Value> = Value extends unknown
  ? Flatten<{ [Field in Key]: TagOf<Value, Key, Name> } & Without<Value, Key>>
  : never;

// The condition is always true. It makes the editor show the members of the union, and not the name of this alias.
type Discriminated<Key extends string, A extends ArmTypes, Other = never> = A extends unknown
  ? { [Tag in Tags<A>]: A[Tag] extends Hooked ? Infer<A[Tag]> : Tagged<Key, Tag, Infer<A[Tag]>> }[Tags<A>] | Other
  : never;

type DiscriminatedInput<Key extends string, A extends ArmTypes, Other = never> = A extends unknown
  ?
      | {
          [Tag in Tags<A>]: Tagged<Key, Tag, undefined extends Infer<A[Tag]> ? undefined : InferInput<A[Tag]>>;
        }[Tags<A>]
      | Other
  : never;

/**
 * An object with a field, anywhere in it, that says which struct it is. An object with an unlisted tag is read as
 * `fallback`, if there is one, and gives `{ [tag]: undefined, value }`.
 *
 * @example
 * t.discriminated("kind", { dot: t.struct({ r: t.f64 }), box: t.struct({ w: t.f64, h: t.f64 }) });
 */
export function discriminated<const Key extends string, A extends ArmTypes>(
  tag: Key,
  arms: A,
  options?: { readonly fallback?: undefined },
): Type<Discriminated<Key, A>, Presence, DiscriminatedInput<Key, A>>;
export function discriminated<const Key extends string, A extends ArmTypes, Other extends Type>(
  tag: Key,
  arms: A,
  options: { readonly fallback: Other },
): Type<
  Discriminated<Key, A, Flatten<{ [Name in Key]: undefined } & { value: Infer<Other> }>>,
  Presence,
  DiscriminatedInput<Key, A, InferInput<Other>>
>;
export function discriminated(
  tag: string,
  arms: ArmTypes,
  options: { readonly fallback?: Type | undefined } = {},
): Type {
  if (typeof tag !== "string") throw new TypeError("t.discriminated takes the key of the tag first");
  checkOptionNames(options, ["fallback"]);
  const union: DiscriminatedDefinition = { kind: DISCRIMINATED_KIND, tag, declared: toArms(arms) };
  if (options.fallback === undefined) return createType(union);
  if (tag === "value") throw new TypeError('With a fallback, the tag cannot be named "value"');
  const fallback: CustomDefinition = {
    kind: CUSTOM_KIND,
    inner: definitionOf(options.fallback),
    parse: (value) => ({ [tag]: undefined, value }),
    stringify: (other) => (other as { value: unknown }).value,
  };
  return createType({ ...union, fallback });
}

/**
 * The first of these types that fits.
 *
 * @example
 * t.union([t.u32, t.string]);
 */
export function union<const A extends readonly Type[]>(
  arms: A,
): Type<Infer<A[number]>, Presence, InferInput<A[number]>> {
  if (arms.length === 0) throw new TypeError("A union needs at least one arm");
  return createType(unionOf(arms.map(definitionOf)));
}

/**
 * A type that holds itself, or one that is declared further down. TypeScript needs the annotation.
 *
 * @example
 * interface Tree { kids: Tree[] }
 * const Tree: Type<Tree> = t.struct({ kids: t.array(t.recursive(() => Tree)) });
 */
export function recursive<T, P extends Presence, In = unknown>(get: () => Type<T, P, In>): Type<T, P, In> {
  if (typeof get !== "function") throw new TypeError("t.recursive takes a function that returns a type");
  let resolved: Definition | undefined;
  return createType({ kind: "recursive", resolve: () => (resolved ??= definitionOf(get())) });
}
