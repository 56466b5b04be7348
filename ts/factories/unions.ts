import type { Arms, Definition } from "../definitions/definition.ts";
import { definitionOf, type Infer, type Presence, type Type } from "../definitions/type.ts";
import { createType } from "./create.ts";
import type { Flatten } from "./structs.ts";
import { unionOf } from "./twins.ts";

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
): Type<{ [Tag in Tags<A>]: { tag: `${Tag}`; value: Infer<A[Tag]> } }[Tags<A>]> {
  return createType({ kind: "taggedUnion", arms: toArms(arms) });
}

type Without<T, Key> = T extends object ? { [Name in keyof T as Exclude<Name, Key>]: T[Name] } : unknown;

/**
 * An object with a field, anywhere in it, that says which struct it is.
 *
 * @example
 * t.discriminated("kind", { dot: t.struct({ r: t.f64 }), box: t.struct({ w: t.f64, h: t.f64 }) });
 */
export function discriminated<const Key extends string, A extends Record<string, Type<object | undefined>>>(
  tag: Key,
  arms: A,
): Type<{ [Tag in Tags<A>]: Flatten<{ [Name in Key]: `${Tag}` } & Without<Infer<A[Tag]>, Key>> }[Tags<A>]> {
  if (typeof tag !== "string") throw new TypeError("t.discriminated takes the key of the tag first");
  return createType({ kind: "discriminated", tag, declared: toArms(arms) });
}

/**
 * The first of these types that fits.
 *
 * @example
 * t.union([t.u32, t.string]);
 */
export function union<const A extends readonly Type[]>(arms: A): Type<Infer<A[number]>> {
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
export function recursive<T, P extends Presence>(get: () => Type<T, P>): Type<T, P> {
  if (typeof get !== "function") throw new TypeError("t.recursive takes a function that returns a type");
  let resolved: Definition | undefined;
  return createType({ kind: "recursive", resolve: () => (resolved ??= definitionOf(get())) });
}
