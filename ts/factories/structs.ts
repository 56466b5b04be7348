import { quote } from "../base/errors/printable.ts";
import { checkOptionNames, invalidOption } from "../base/option-checks.ts";
import { invalidAlias, toAliasTable } from "../definitions/aliases.ts";
import type { Definition, FieldSettings, StructDefinition, UnknownFields } from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import { fieldsOf, mayHaveSettings } from "../definitions/fields.ts";
import type { NumberFormat } from "../definitions/number-formats.ts";
import type { FieldAliases } from "../definitions/options.ts";
import type { Fields, NumberType, Presence, StructType, Type } from "../definitions/type.ts";
import type { Keyed, KeyFacts, KeyFactsFrom, WithPresence } from "../definitions/unnamed.ts";
import { createType } from "./create.ts";
import { toDefault } from "./defaults.ts";
import { around, structOf } from "./interning.ts";
import { type Rename, renamerFor } from "./rename.ts";
import type { StructOf, StructValue } from "./struct-types.ts";

interface StructOptions<Unknown extends UnknownFields, How extends Rename | undefined> {
  /** How a field's name becomes its JSON key. */
  readonly rename?: How | undefined;
  /** Overrides the call's `ignoreUnknownFields`. `"keep"` reads undeclared keys as `t.any`. */
  readonly unknownFields?: Unknown | undefined;
}

/**
 * An object with known fields, which the result has in declared order.
 *
 * @example
 * t.struct({ userId: t.u64, bio: t.optional(t.string) }, { rename: "snake_case" });
 */
export function struct<F extends Fields, Rest extends Type, How extends Rename | undefined = undefined>(
  fields: F,
  options: StructOptions<"keep", How> & {
    /** Undeclared keys are kept, and read as this type. */
    readonly rest: Rest;
  },
): StructOf<F, { readonly rename: NoInfer<How>; readonly rest: Rest }>;
export function struct<F extends Fields, How extends Rename | undefined = undefined>(
  fields: F,
  options: StructOptions<"keep", How> & { readonly unknownFields: "keep" },
): StructOf<F, { readonly rename: NoInfer<How>; readonly unknownFields: "keep" }>;
export function struct<F extends Fields, How extends Rename | undefined = undefined>(
  fields: F,
  options?: StructOptions<UnknownFields, How>,
): StructOf<F, { readonly rename: NoInfer<How> }>;
export function struct<F extends Fields>(
  fields: F,
  options: StructOptions<UnknownFields, Rename>,
): StructType<StructValue<F>, F>;
export function struct(
  fields: Fields,
  options: StructOptions<UnknownFields, Rename> & { readonly rest?: Type } = {},
): Type {
  checkOptionNames(options, ["rename", "unknownFields", "rest"]);
  const rest = options.rest && definitionOf(options.rest);
  const { rename, unknownFields = rest && "keep" } = options;
  if (![undefined, "error", "ignore", "keep"].includes(unknownFields)) {
    throw invalidOption("unknownFields", '"error", "ignore" or "keep"');
  }
  if (rest && unknownFields !== "keep") throw invalidOption("unknownFields", "left out beside rest");
  const names = Object.keys(fields);
  const types = names.map((name) => fields[name]);
  const parts = types.map(definitionOf);
  const make = (): StructDefinition => {
    const keyOf = renamerFor(rename);
    const declared = names.map((name, index) => ({ name, key: keyOf(name), definition: parts[index] }));
    const definition: StructDefinition = { kind: "struct", declared, unknownFields, rest, rename: rename && keyOf };
    return rename !== undefined || parts.some(mayHaveSettings) ? withKeysChecked(definition) : definition;
  };
  const isRepeatable = rest === undefined && typeof rename !== "function";
  return createType(
    isRepeatable ? structOf(names, parts, `${unknownFields} ${typeof rename} ${rename}`, make) : make(),
    types,
  );
}

/** Reports clashing keys at once, unless that needs a recursive type, which may not exist yet. */
export function withKeysChecked(definition: StructDefinition): StructDefinition {
  if (definition.declared.some((field) => isDeferred(field.definition)))
    return { ...definition, hasUncheckedKeys: true };
  fieldsOf(definition);
  return definition;
}

function isDeferred(definition: Definition): boolean {
  return definition.kind === "recursive" || ("inner" in definition && isDeferred(definition.inner));
}

/** Its keys are no longer known statically. */
type Aliased<S> =
  S extends StructType<infer T, infer F, unknown, infer Options>
    ? StructType<T, F, Record<string, unknown>, Omit<Options, "rename"> & { readonly rename: () => string }>
    : S;

/**
 * The same struct under other keys. Structs inside it keep theirs.
 *
 * @example
 * const PostV1 = t.withAliases(Post, { text: "body" });
 */
export function withAliases<S extends Type>(type: S, fieldAliases: FieldAliases): Aliased<S>;
export function withAliases(type: Type, fieldAliases: FieldAliases): Type {
  const table = toAliasTable(fieldAliases);
  const apply = (definition: Definition): Definition => {
    if (definition.kind === "recursive") {
      let resolved: Definition | undefined;
      return { kind: "recursive", resolve: () => (resolved ??= apply(definition.resolve())) };
    }
    if ("inner" in definition) return { ...definition, inner: apply(definition.inner) };
    if (definition.kind !== "struct") throw new TypeError("t.withAliases takes a struct");
    const names = new Set(definition.declared.map((field) => field.name));
    for (const name of table.keys()) {
      if (!names.has(name)) throw invalidAlias(`the struct has no field named ${quote(name)}`);
    }
    const declared = definition.declared.map((field) => ({
      ...field,
      replacedKeys: table.get(field.name) ?? field.replacedKeys,
    }));
    return withKeysChecked({ ...definition, declared });
  };
  return createType(apply(definitionOf(type)));
}

/**
 * A field whose key may be missing. It is then missing from the result too.
 *
 * @example
 * t.struct({ bio: t.optional(t.string) });
 */
export function optional<T, In = unknown, P extends Presence = Presence, Key = unknown>(
  type: Keyed<Type<T, P, In>, Key>,
): WithPresence<T, "optional", In> & KeyFactsFrom<Key> {
  return createType(around("optional", definitionOf(type)));
}

/**
 * A value that may be `null`. As a field, its key is still required.
 *
 * @example
 * t.struct({ deletedAt: t.nullable(t.date) });
 */
export function nullable<T, P extends Presence, In = unknown, Key = unknown>(
  type: Keyed<Type<T, P, In>, Key>,
): WithPresence<T | null, P, In | null> & KeyFactsFrom<Key> {
  return createType<Type>(around("nullable", definitionOf(type))) as never;
}

/**
 * A field whose key may be missing, and whose value may be `null`.
 *
 * @example
 * t.struct({ note: t.nullish(t.string) });
 */
export function nullish<T, In = unknown, P extends Presence = Presence, Key = unknown>(
  type: Keyed<Type<T, P, In>, Key>,
): WithPresence<T | null, "optional", In | null> & KeyFactsFrom<Key> {
  return createType(around("optional", around("nullable", definitionOf(type))));
}

interface FieldKeys<Name extends string = string> {
  /** The JSON key. */
  readonly name?: Name | undefined;
  /** Keys that are read too. */
  readonly aliases?: readonly string[] | undefined;
  /** The key that is written instead, and so is read too. */
  readonly writeAs?: string | undefined;
}

/**
 * A field with its own keys, or with a default for when the key is missing. Each result gets a fresh copy of the
 * default; a function is called to make it.
 *
 * @example
 * t.struct({ mime: t.field(t.string, { name: "content-type", default: "text/plain" }) });
 */
export function field<T, Format extends NumberFormat, In = unknown, Name extends string = never>(
  type: NumberType<T, Format, In>,
  options: FieldKeys<Name> & { readonly default: NoInfer<T> | (() => NoInfer<T>) },
): NumberType<T, Format, In> & KeyFacts<NoInfer<Name>, true>;
export function field<T, Format extends NumberFormat, In = unknown, Name extends string = never>(
  type: NumberType<T, Format, In>,
  options: FieldKeys<Name> & { readonly default?: NoInfer<T> | (() => NoInfer<T>) },
): NumberType<T, Format, In> & KeyFacts<NoInfer<Name>, false>;
export function field<T, In = unknown, P extends Presence = Presence, Name extends string = never>(
  type: Type<T, P, In>,
  options: FieldKeys<Name> & { readonly default: NoInfer<T> | (() => NoInfer<T>) },
): Type<T, Presence, In> & KeyFacts<NoInfer<Name>, true>;
export function field<T, P extends Presence, In = unknown, Name extends string = never>(
  type: Type<T, P, In>,
  options: FieldKeys<Name>,
): Type<T, P, In> & KeyFacts<NoInfer<Name>, false>;
// TypeScript reports an error by the last overload, so this repeat gives a clear message for a wrong default.
export function field<T, In = unknown, P extends Presence = Presence, Name extends string = never>(
  type: Type<T, P, In>,
  options: FieldKeys<Name> & { readonly default: NoInfer<T> | (() => NoInfer<T>) },
): Type<T, Presence, In> & KeyFacts<NoInfer<Name>, true>;
export function field(type: Type, options: FieldKeys & { readonly default?: unknown }): Type {
  checkOptionNames(options, ["name", "aliases", "writeAs", "default"]);
  const { name, aliases, writeAs } = options;
  if (aliases !== undefined && !Array.isArray(aliases)) throw invalidOption("aliases", "a list of strings");
  if (![name ?? "", writeAs ?? "", ...(aliases ?? [])].every((key) => typeof key === "string")) {
    throw new TypeError("The keys of t.field must be strings");
  }
  const settings: FieldSettings = {
    ...(name !== undefined && { name }),
    ...(aliases !== undefined && { aliases: [...aliases] }),
    ...(writeAs !== undefined && { writeAs }),
    ...(options.default !== undefined && { default: toDefault(options.default) }),
  };
  return createType({ kind: "field", inner: definitionOf(type), settings });
}
