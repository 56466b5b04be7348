// A view describes a zod or valibot schema in common terms, so that one importer serves both.

import type { Definition, UnknownFields } from "../../definitions/definition.ts";
import type { Keywords } from "../../definitions/standard.ts";
import type { Meta } from "../../definitions/unnamed.ts";

/** A schema of another library, as far as the Standard Schema interface describes it. */
export interface StandardSchema<Output = unknown> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export interface ViewField {
  readonly key: string;
  readonly schema: StandardSchema;
  /** What a missing key does: an error, nothing, or whatever the field's schema makes of `undefined`. */
  readonly whenMissing: "error" | "omit" | "ask";
}

/** Describes one level of another library's schema, in terms whose behaviour we know exactly. */
export type View =
  /** The definition reads exactly what the schema accepts. */
  | { readonly kind: "exact"; readonly definition: Definition }
  /** A string or number with the library's own checks. A value that `surelyPasses` can skip the library. */
  | { readonly kind: "checked"; readonly definition: Definition; readonly surelyPasses: Shortcut | undefined }
  | { readonly kind: "any" }
  | { readonly kind: "same" | "nullable"; readonly inner: StandardSchema }
  | { readonly kind: "array"; readonly inner: StandardSchema; readonly minLength?: number; readonly maxLength?: number }
  /** Each key must fit the schema `key`, which does not transform it. */
  | { readonly kind: "record"; readonly inner: StandardSchema; readonly key?: StandardSchema | undefined }
  | { readonly kind: "union"; readonly members: readonly StandardSchema[] }
  /** The members from the index `fewest` on may be missing. */
  | {
      readonly kind: "tuple";
      readonly members: readonly StandardSchema[];
      readonly fewest: number;
      readonly rest: StandardSchema | undefined;
    }
  | {
      readonly kind: "object";
      readonly fields: readonly ViewField[];
      readonly unknownFields: UnknownFields;
      readonly rest?: StandardSchema | undefined;
    }
  /** A union of objects that the library itself tells apart by `tag`. */
  | { readonly kind: "variant"; readonly tag: string; readonly members: readonly StandardSchema[] }
  /** Anything else, the user's own code included: the library reads the whole value. */
  | { readonly kind: "opaque" };

export interface Library {
  /** Throws if the schema refers to one that is not defined yet. Leaves the schema as it is. */
  view(schema: StandardSchema): View;
  /** What a missing key does, if the schema is the type of a field of ours. */
  whenMissing(schema: StandardSchema): ViewField["whenMissing"];
  meta(schema: StandardSchema): Meta;
  /** Returns the JSON Schema keywords of each check on a string or a number, for a schema without a converter. */
  rules(schema: StandardSchema): Keywords[];
  /** Keys that the library leaves out of records and of undeclared members. */
  readonly droppedKeys: readonly string[];
  /** Whether the library takes an array where an object is asked for. */
  readonly takesArraysAsObjects: boolean;
}

export const OPAQUE: View = { kind: "opaque" };
export const NUMBER: Definition = { kind: "number", format: "f64", quoted: false };

export function exactly(values: readonly unknown[]): View {
  // Numbers are not made an enum, since they must be compared as doubles, as in the library, and -0 must stay -0.
  const isSafe = (value: unknown): value is string | number | boolean | null =>
    value === null || typeof value === "string" || typeof value === "boolean";
  if (values.length > 0 && values.every(isSafe)) {
    return {
      kind: "exact",
      definition: { kind: "enum", members: [...new Set(values)].map((value) => ({ value, json: value })) },
    };
  }
  if (!values.every((value) => typeof value === "number")) return OPAQUE;
  return { kind: "checked", definition: NUMBER, surelyPasses: (value: number) => values.includes(value) };
}

export type Shortcut = (value: never) => boolean;

/** Libraries and their versions differ on whether an emoji is one character or two, so this allows for both. */
export function lengthShortcut(min: number, max: number): Shortcut {
  return ({ length }: string) => length <= max && length >= 2 * min - 1;
}

/** A check without a shortcut always runs in the library, and may change the value, as a URL check does. */
export function checked(definition: Definition, shortcuts: readonly (Shortcut | undefined)[]): View {
  if (shortcuts.length === 0) return { kind: "exact", definition };
  const known = shortcuts.filter((shortcut) => shortcut !== undefined);
  if (known.length < shortcuts.length) return { kind: "checked", definition, surelyPasses: undefined };
  return { kind: "checked", definition, surelyPasses: known.reduce((a, b) => (value) => a(value) && b(value)) };
}

/** Whether the view reads strings and returns them unchanged, as the schema of a record's keys must. */
export function keepsStrings(view: View): boolean {
  if (view.kind === "checked") return view.definition.kind === "string" && view.surelyPasses !== undefined;
  if (view.kind !== "exact") return false;
  const { definition } = view;
  return definition.kind === "enum"
    ? definition.members.every(({ value }) => typeof value === "string")
    : definition.kind === "string";
}
