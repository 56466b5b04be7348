// Types that read exactly as the type within them does, and only add a description or a brand.

import { checkOptionNames, invalidOption } from "../base/option-checks.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import type { Presence, Type } from "../definitions/type.ts";
import type { Keyed, KeyFactsFrom, Meta, WithPresence } from "../definitions/unnamed.ts";
import { createType } from "./create.ts";

/**
 * The same type, with a name and a description for exported schemas.
 *
 * @example
 * const User = t.meta(t.struct({ id: t.u64 }), { id: "User", description: "Someone who has signed up" });
 */
export function meta<Of extends Type>(type: Of, facts: Meta): Of {
  checkOptionNames(facts, ["id", "title", "description", "examples", "deprecated"]);
  for (const [name, value] of Object.entries(facts)) {
    const wanted = name === "examples" ? "array" : name === "deprecated" ? "boolean" : "string";
    const found = Array.isArray(value) ? "array" : typeof value;
    if (value !== undefined && found !== wanted) throw invalidOption(name, `of type ${wanted}`);
  }
  return createType({ kind: "meta", inner: definitionOf(type), meta: { ...facts } });
}

type Branded<T, Name extends string> = T extends null | undefined
  ? T
  : T & { readonly "~brand": { [Key in Name]: true } };

/**
 * The same type, whose values the type checker tells from all others.
 *
 * @example
 * const UserId = t.brand(t.u64, "UserId");
 */
export function brand<T, P extends Presence, In, const Name extends string, Key = unknown>(
  type: Keyed<Type<T, P, In>, Key>,
  _name: Name,
): WithPresence<Branded<T, Name>, P, In> & KeyFactsFrom<Key> {
  return createType<Type>(definitionOf(type)) as never;
}
