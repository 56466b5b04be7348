// Structs that are made from another, and keep its keys, aliases and options.

import { quote } from "../base/errors/printable.ts";
import {
  type DeclaredField,
  type Definition,
  type FieldSettings,
  type StructDefinition,
  unwrap,
} from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import type { Fields, Infer, InferInput, Presence, StructType, Type } from "../definitions/type.ts";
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

/** What `t.field` says of the keys of a field. A recursive type may not exist yet, and is not looked into. */
function keySettingsOf(definition: Definition): FieldSettings {
  if (!("inner" in definition)) return {};
  const {
    default: _default,
    isRequired: _isRequired,
    ...keys
  } = definition.kind === "field" ? definition.settings : {};
  return { ...keySettingsOf(definition.inner), ...keys };
}

function replacing(old: DeclaredField, definition: Definition): DeclaredField {
  const own = keySettingsOf(definition);
  if (own.name !== undefined) return { name: old.name, key: old.key, definition };
  const settings = { ...keySettingsOf(old.definition), ...own };
  return {
    ...old,
    definition: Object.keys(settings).length > 0 ? { kind: "field", inner: definition, settings } : definition,
  };
}

type Replacing<Old, Field extends Type> = [OwnKeyOf<Old>] extends [never]
  ? Field
  : [OwnKeyOf<Field>] extends [never]
    ? Refitted<Field, NonNullable<Field["~presence"]>, HasDefault<Field>, OwnKeyOf<Old>>
    : Field;

type Extended<F extends Fields, More extends Fields> = Flatten<
  Omit<F, keyof More> & { [Name in keyof More]: Name extends keyof F ? Replacing<F[Name], More[Name]> : More[Name] }
>;

/**
 * A struct with more fields. One of the same name takes the place of the old one, and its keys unless it names its own.
 *
 * @example
 * const Admin = t.extend(User, { level: t.u8 });
 */
export function extend<F extends Fields, Options, More extends Fields>(
  struct: Struct<F, Options>,
  fields: More,
): StructOf<Extended<F, More>, Options> {
  return derive(struct, [], ({ declared, rename }) => {
    const byName = new Map(declared.map((field) => [field.name, field]));
    for (const [name, type] of Object.entries(fields)) {
      const [old, definition] = [byName.get(name), definitionOf(type)];
      byName.set(name, old ? replacing(old, definition) : { name, key: rename?.(name) ?? name, definition });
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

type Refitted<
  Field extends Type,
  P extends Presence,
  Default extends boolean,
  Key extends string = OwnKeyOf<Field>,
> = Type<Infer<Field>, P, InferInput<Field>> & KeyFacts<Key, Default>;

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
