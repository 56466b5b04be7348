// A type is a graph of these plain records. The plan, the writer and the schema exporter all read it.

import type { FixedWidthFormat, NumberFormat } from "./number-formats.ts";
import type { ParseOptions, StringifyOptions } from "./options.ts";
import type { Keywords, SchemaExport } from "./standard.ts";
import type { StringFormat } from "./string-formats.ts";
import type { Meta, Verdict } from "./unnamed.ts";

/**
 * What a literal or a member of an enum can be.
 *
 * @example
 * const version = (value: Primitive) => t.literal(value);
 */
export type Primitive = string | number | bigint | boolean | null;
/**
 * What a struct does with a key that it does not declare.
 *
 * @example
 * const unknownFields: UnknownFields = "keep";
 */
export type UnknownFields = "error" | "ignore" | "keep";

export interface NumberDefinition {
  readonly kind: "number";
  readonly format: NumberFormat;
  readonly quoted: boolean;
  /** With `quoted`: reads both forms, but writes no quotes, as the proto3 mapping does. */
  readonly writesBare?: boolean;
  /** For `int`: judges the number once it is a double, and keeps -0, as a check after `JSON.parse` would. */
  readonly rounds?: boolean;
}

/** `t.enum`, and `t.literal` as an enum of one member. */
export interface EnumDefinition {
  readonly kind: "enum";
  /** If several members have the same `value`, the last one's `json` is written. */
  readonly members: readonly { readonly value: Primitive; readonly json: Primitive }[];
  readonly fallback?: string | undefined;
  /** It is `t.quoted(t.bool)`. */
  readonly quoted?: true;
  /** This is the tag field of a discriminated union's arm. The arm is already picked, so a repeated tag may differ. */
  readonly isTag?: true;
}

export interface StructDefinition {
  readonly kind: "struct";
  /** Read these through `fieldsOf`, which applies keys, aliases and modifiers. */
  readonly declared: readonly DeclaredField[];
  readonly unknownFields?: UnknownFields | undefined;
  /** Under `"keep"`: the type of the undeclared members. Default: any. */
  readonly rest?: Definition | undefined;
  /** Gives the key of a field that is added later. */
  readonly rename?: ((field: string) => string) | undefined;
  /** The keys could not yet be checked for clashes, since a field's type was not yet defined. `traitsOf` checks them. */
  readonly hasUncheckedKeys?: boolean;
}

export interface DeclaredField {
  readonly name: string;
  /** The name after the struct's `rename`. */
  readonly key: string;
  /** From `t.withAliases`: these replace every other key. */
  readonly replacedKeys?: readonly string[] | undefined;
  /** The field only keeps its key from being read as the struct's `rest`, and is left out of exported schemas. */
  readonly isHidden?: true;
  readonly definition: Definition;
}

export interface FieldSettings {
  readonly name?: string | undefined;
  readonly aliases?: readonly string[] | undefined;
  readonly writeAs?: string | undefined;
  readonly default?: FieldDefault | undefined;
  /** Overrules a `t.optional` within. */
  readonly isRequired?: true;
}

export interface FieldDefault {
  readonly make: () => unknown;
  /** `make` is the user's own function, so it may throw or parse again. */
  readonly isHook: boolean;
}

export interface Constraints {
  readonly min?: number | bigint | Date | undefined;
  readonly max?: number | bigint | Date | undefined;
  readonly gt?: number | bigint | Date | undefined;
  readonly lt?: number | bigint | Date | undefined;
  /** The value is a `t.f32`, so its bounds and multiples are rounded as it was. */
  readonly isSingle?: boolean | undefined;
  readonly multipleOf?: number | bigint | undefined;
  readonly minLength?: number | undefined;
  readonly maxLength?: number | undefined;
  readonly pattern?: RegExp | undefined;
  readonly format?: StringFormat | undefined;
  readonly startsWith?: string | undefined;
  readonly endsWith?: string | undefined;
  readonly includes?: string | undefined;
  readonly unique?: boolean | undefined;
  /** What the sender is told, whichever rule is broken. */
  readonly message?: string | undefined;
  readonly test?: ((value: unknown, options?: ParseOptions) => Verdict) | undefined;
  /** The JSON Schema that `test` enforces, where it came from one. */
  readonly describeTest?: ((document: SchemaExport) => Keywords) | undefined;
}

export interface CheckDefinition {
  readonly kind: "check";
  readonly inner: Definition;
  readonly constraints: Constraints;
}

export interface CustomDefinition {
  readonly kind: "custom";
  readonly inner: Definition;
  readonly parse: (value: unknown, options: ParseOptions) => unknown;
  readonly stringify?: ((value: unknown, options: StringifyOptions) => unknown) | undefined;
  /** The hook gives a `Date`, so under `coerce` a `Date` in the input is taken as it is. */
  readonly givesDate?: true;
}

/** The hooks take a `TokenReader` and a `TokenWriter`. They are `object` here, to avoid a circle of imports. */
export interface FromTokensDefinition {
  readonly kind: "fromTokens";
  readonly parse: (tokens: object, options: ParseOptions) => unknown;
  readonly stringify?: ((writer: object, value: unknown, options: StringifyOptions) => void) | undefined;
}

export type Arms = readonly (readonly [tag: string, definition: Definition])[];

export type TaggedArms = readonly (readonly [tag: Primitive, definition: Definition])[];

export interface TupleDefinition {
  readonly kind: "tuple";
  /** Those at the end may be missing, if they are under `t.optional`. */
  readonly elements: readonly Definition[];
  readonly rest?: Definition | undefined;
}

export interface RecordDefinition {
  readonly kind: "record";
  readonly value: Definition;
  readonly key?: Definition | undefined;
  /** The members under these keys are left out unread, as other schema libraries do. */
  readonly skippedKeys?: readonly string[] | undefined;
}

export interface DiscriminatedDefinition {
  readonly kind: "discriminated";
  readonly tag: string;
  /** Read these through `armsOf`, which puts the tag in each arm. */
  readonly declared: Arms;
  /** What `armsOf` gives, for a union that is itself an arm. Each has the tags of the unions around it too. */
  readonly tagged?: TaggedArms | undefined;
  readonly outerTags?: readonly (readonly [name: string, tag: Primitive])[] | undefined;
  /** Reads an object with any other tag. */
  readonly fallback?: CustomDefinition | undefined;
}

export type Definition =
  | { readonly kind: "bool" | "string" | "null" | "bytes" | "any" | "raw" | "value" }
  /** `{}` in JSON and `undefined` in JavaScript. */
  | { readonly kind: "void" }
  | NumberDefinition
  | EnumDefinition
  /** `offsetMinutes` stands in for a missing offset. */
  | { readonly kind: "date"; readonly offsetMinutes?: number }
  | { readonly kind: "array" | "set"; readonly element: Definition }
  | { readonly kind: "typedArray"; readonly element: NumberDefinition; readonly format: FixedWidthFormat }
  | TupleDefinition
  | RecordDefinition
  | { readonly kind: "map"; readonly key: Definition; readonly value: Definition }
  | StructDefinition
  | { readonly kind: "columns"; readonly row: StructDefinition }
  | { readonly kind: "taggedUnion"; readonly arms: Arms }
  | DiscriminatedDefinition
  | { readonly kind: "union"; readonly arms: readonly Definition[] }
  | { readonly kind: "nullable"; readonly inner: Definition }
  | { readonly kind: "optional"; readonly inner: Definition }
  | { readonly kind: "field"; readonly inner: Definition; readonly settings: FieldSettings }
  | { readonly kind: "meta"; readonly inner: Definition; readonly meta: Meta }
  /** `resolve` gives the same definition each time. If `traits` is given, it is not called until input reaches the type. */
  | { readonly kind: "recursive"; readonly resolve: () => Definition; readonly traits?: number }
  | { readonly kind: "withSource"; readonly part: Definition }
  | CheckDefinition
  | CustomDefinition
  | FromTokensDefinition;

export type DefinitionOf<Kind extends Definition["kind"]> = Definition & { readonly kind: Kind };

export const ANY: Definition = { kind: "any" };
export const RAW: Definition = { kind: "raw" };
export const STRING: Definition = { kind: "string" };
export const VALUE: Definition = { kind: "value" };

/** A definition that says how a value is read, and not merely how a field holds it. */
export type Unwrapped = Exclude<Definition, { readonly kind: "optional" | "field" | "meta" | "recursive" }>;

/** Far more than any real type stacks on one value, so reaching it means a cycle. */
export const MAX_WRAPPERS = 1000;

export function selfReferenceError(): TypeError {
  return new TypeError("A t.recursive type must reach itself through an array or an object, not directly");
}

/** Looks through `t.optional`, `t.field`, `t.meta` and `t.recursive`, which do not change how a present value is read. */
export function unwrap(definition: Definition): Unwrapped {
  let current = definition;
  for (let steps = 0; steps < MAX_WRAPPERS; steps++) {
    if (current.kind === "recursive") current = current.resolve();
    else if (current.kind === "optional" || current.kind === "field" || current.kind === "meta")
      current = current.inner;
    else return current;
  }
  throw selfReferenceError();
}
