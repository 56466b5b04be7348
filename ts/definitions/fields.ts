import { quote } from "../base/errors/printable.ts";
import { type AliasTable, invalidAlias } from "./aliases.ts";
import {
  type CustomDefinition,
  type DeclaredField,
  type Definition,
  type EnumDefinition,
  type FieldDefault,
  type FieldSettings,
  MAX_WRAPPERS,
  type Primitive,
  type StructDefinition,
  selfReferenceError,
  type TupleDefinition,
  unwrap,
} from "./definition.ts";
import type { FixedWidthFormat } from "./number-formats.ts";
import { TYPED_ARRAYS } from "./number-formats.ts";

/** A struct field with its keys and modifiers worked out. */
export interface Field {
  readonly name: string;
  /** Every key that is read, the main one first. */
  readonly keys: readonly string[];
  readonly writeKey: string;
  readonly definition: Definition;
  /** The key may be missing from the JSON: the field is optional, or has a default. */
  readonly optional: boolean;
  /** It is under `t.optional`, so a value that is written may lack it too. */
  readonly markedOptional: boolean;
  readonly default: FieldDefault | undefined;
}

/** Gathers `t.optional` and `t.field` from under any wrappers, the outermost setting winning. */
function modifiersOf(definition: Definition): { optional: boolean; settings: FieldSettings } {
  let optional: boolean | undefined;
  let settings: FieldSettings = {};
  const hooks: CustomDefinition[] = [];
  let current = definition;
  for (let steps = 0; steps < MAX_WRAPPERS; steps++) {
    if (current.kind === "custom") hooks.push(current);
    if (current.kind === "optional") optional ??= true;
    if (current.kind === "field" && current.settings.isRequired) optional ??= false;
    if (current.kind === "field") settings = { ...seenThrough(hooks, current.settings), ...settings };
    if (current.kind === "recursive") current = current.resolve();
    else if ("inner" in current) current = current.inner;
    else return { optional: optional ?? false, settings };
  }
  throw selfReferenceError();
}

/** A default under `t.custom` is a value of the inner type, so the hooks must convert it too. */
function seenThrough(hooks: readonly CustomDefinition[], settings: FieldSettings): FieldSettings {
  const inner = settings.default;
  if (inner === undefined || hooks.length === 0) return settings;
  const outwards = [...hooks].reverse();
  const make = (): unknown => outwards.reduce((value, { parse }) => parse(value, {}), inner.make());
  return { ...settings, default: { make, isHook: true } };
}

/** Whether a `t.field` is among the wrappers, or may be, under a `t.recursive`. */
export function mayHaveSettings(definition: Definition): boolean {
  const { kind } = definition;
  if (kind === "field" || kind === "recursive") return true;
  return isWrapper(definition) && mayHaveSettings(definition.inner);
}

function isWrapper(definition: Definition): definition is Definition & { readonly inner: Definition } {
  const { kind } = definition;
  return kind === "optional" || kind === "nullable" || kind === "check" || kind === "custom" || kind === "meta";
}

function isUnderOptional(definition: Definition): boolean {
  return definition.kind === "optional" || (isWrapper(definition) && isUnderOptional(definition.inner));
}

function resolveField(declared: DeclaredField, aliases: AliasTable | undefined): Field {
  const { name, definition } = declared;
  if (aliases === undefined && declared.replacedKeys === undefined && !mayHaveSettings(definition)) {
    const optional = isUnderOptional(definition);
    const { key } = declared;
    return { name, keys: [key], writeKey: key, definition, optional, markedOptional: optional, default: undefined };
  }
  const { optional, settings } = modifiersOf(definition);
  const replaced = aliases?.get(name) ?? declared.replacedKeys;
  const key = settings.name ?? declared.key;
  const writeKey = replaced?.[0] ?? settings.writeAs ?? key;
  // The written key is read too, so that what a type writes it also parses.
  const keys = [...new Set(replaced ?? [key, ...(settings.aliases ?? []), writeKey])];
  const fallback = settings.default;
  return {
    name,
    keys,
    writeKey,
    definition,
    optional: optional || fallback !== undefined,
    markedOptional: optional,
    default: fallback,
  };
}

export function fieldsOf(struct: StructDefinition, aliases?: AliasTable): readonly Field[] {
  const fields = struct.declared.map((declared) => resolveField(declared, aliases));
  if (fields.every(({ name, keys }) => keys.length === 1 && keys[0] === name)) return fields;
  const owners = new Map<string, string>();
  for (const { name, keys } of fields) {
    for (const key of keys) {
      const owner = owners.get(key);
      if (owner !== undefined) {
        throw invalidAlias(`the fields ${quote(owner)} and ${quote(name)} are both under the key ${quote(key)}`);
      }
      owners.set(key, name);
    }
  }
  return fields;
}

/** The typed array for the column of a field that is always a fixed-width number, under whatever checks. */
export function typedArrayFor(field: Field): (typeof TYPED_ARRAYS)[FixedWidthFormat] | undefined {
  let inner = unwrap(field.definition);
  while (inner.kind === "check") inner = unwrap(inner.inner);
  const mayLack = field.optional && field.default === undefined;
  return inner.kind === "number" && !mayLack ? TYPED_ARRAYS[inner.format as FixedWidthFormat] : undefined;
}

export function isOptional(definition: Definition): boolean {
  return modifiersOf(definition).optional;
}

/** How many elements a tuple must have. */
export function fewestElements({ elements }: TupleDefinition): number {
  return elements.findLastIndex((element) => !isOptional(element)) + 1;
}

/** Spells a literal for comparison: `1` and `1n` are spelt alike, and `"1"` differently. */
export function spellPrimitive(json: Primitive): string {
  return typeof json === "string" ? JSON.stringify(json) : String(json);
}

/** The type that reads the same values as `key`, from between the quotes of a key. */
export function asKey(key: Definition): Definition {
  const definition = unwrap(key);
  if (definition.kind === "number") return { ...definition, quoted: true };
  if (definition.kind === "check" || definition.kind === "custom")
    return { ...definition, inner: asKey(definition.inner) };
  const listed = definition.kind === "bool" ? BOOLEANS : definition;
  if (listed.kind !== "enum") return definition;
  return { ...listed, members: listed.members.map(({ value, json }) => ({ value, json: String(json) })) };
}

export const BOOLEANS: EnumDefinition = {
  kind: "enum",
  members: [
    { value: true, json: true },
    { value: false, json: false },
  ],
};
