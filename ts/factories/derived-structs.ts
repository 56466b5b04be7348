// Structs that are made from another, and keep its keys, aliases and options.

import { quote } from "../base/errors/printable.ts";
import {
  type DeclaredField,
  type Definition,
  type FieldSettings,
  type StructDefinition,
  unwrap,
} from "../definitions/definition.ts";
import {
  definitionOf,
  type Fields,
  type Infer,
  type InferInput,
  type Presence,
  type StructType,
  type Type,
} from "../definitions/type.ts";
import type { KeyFacts } from "../definitions/unnamed.ts";
import { createType } from "./create.ts";
import type { Flatten, HasDefault, OwnKeyOf, StructOf } from "./struct-types.ts";
import { withKeysChecked } from "./structs.ts";

type Struct<F extends Fields, Options> = StructType<unknown, F, unknown, Options>;

/** `names` must be fields of the struct. A check on the whole struct may need any field, so it cannot carry over. */
function derive<Made extends Type>(
  type: Type,
  names: readonly PropertyKey[],
  change: (struct: StructDefinition) => readonly DeclaredField[],
): Made {
  const struct = unwrap(definitionOf(type));
  if (struct.kind !== "struct") throw new TypeError("Expected a struct, without a t.check around it");
  if (!Array.isArray(names)) throw new TypeError('Expected a list of field names, such as ["id"]');
  for (const name of names) {
    if (!struct.declared.some((field) => field.name === String(name))) {
      throw new TypeError(`The struct has no field named ${quote(String(name))}`);
    }
  }
  return createType(withKeysChecked({ ...struct, declared: change(struct) }));
}

/**
 * A struct with only these fields.
 *
 * @example
 * const Login = t.pick(User, ["email", "password"]);
 */
export function pick<F extends Fields, Options, Name extends keyof F>(
  struct: Struct<F, Options>,
  names: readonly Name[],
): StructOf<Pick<F, Name>, Options> {
  return derive(struct, names, ({ declared }) => declared.filter(({ name }) => names.map(String).includes(name)));
}

/**
 * A struct without these fields.
 *
 * @example
 * const PublicUser = t.omit(User, ["password"]);
 */
export function omit<F extends Fields, Options, Name extends keyof F>(
  struct: Struct<F, Options>,
  names: readonly Name[],
): StructOf<Omit<F, Name>, Options> {
  return derive(struct, names, ({ declared }) => declared.filter(({ name }) => !names.map(String).includes(name)));
}

/**
 * A struct with more fields. One of the same name takes the place of the old one.
 *
 * @example
 * const Admin = t.extend(User, { level: t.u8 });
 */
export function extend<F extends Fields, Options, More extends Fields>(
  struct: Struct<F, Options>,
  fields: More,
): StructOf<Flatten<Omit<F, keyof More> & More>, Options> {
  return derive(struct, [], ({ declared, rename }) => {
    const byName = new Map(declared.map((field) => [field.name, field]));
    for (const [name, type] of Object.entries(fields)) {
      byName.set(name, { name, key: rename?.(name) ?? name, ...byName.get(name), definition: definitionOf(type) });
    }
    return [...byName.values()];
  });
}

function wrapFields({ declared }: StructDefinition, settings: FieldSettings, isOptional: boolean): DeclaredField[] {
  return declared.map((field) => {
    const inner: Definition = { kind: "field", inner: field.definition, settings };
    return { ...field, definition: isOptional ? { kind: "optional", inner } : inner };
  });
}

type Refitted<Field extends Type, P extends Presence, Default extends boolean> = Type<
  Infer<Field>,
  P,
  InferInput<Field>
> &
  KeyFacts<OwnKeyOf<Field>, Default>;

/**
 * A struct in which every field may be missing. No default is applied, so a PATCH gives only what was sent.
 *
 * @example
 * const UserPatch = t.partial(User);
 */
export function partial<F extends Fields, Options>(
  struct: Struct<F, Options>,
): StructOf<{ [Name in keyof F]: Refitted<F[Name], "optional", false> }, Options> {
  return derive(struct, [], (definition) => wrapFields(definition, { default: undefined }, true));
}

/**
 * A struct in which no field is optional. A field with a default still takes it.
 *
 * @example
 * const FullProfile = t.required(Profile);
 */
export function required<F extends Fields, Options>(
  struct: Struct<F, Options>,
): StructOf<{ [Name in keyof F]: Refitted<F[Name], Presence, HasDefault<F[Name]>> }, Options> {
  return derive(struct, [], (definition) => wrapFields(definition, { isRequired: true }, false));
}
