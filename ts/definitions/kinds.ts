// What each kind of type is. The compiler checks this table for completeness, as it does those of the stages, which
// CONTRIBUTING.md lists.

import { quote } from "../base/errors/printable.ts";
import { Class, MAX_BIGINT_DIGITS } from "../base/generated/abi.ts";
import { armsOf } from "./arms.ts";
import { ANY, type Definition, type DefinitionOf, type Primitive, type TupleDefinition } from "./definition.ts";
import { fewestElements } from "./fields.ts";
import { inUse } from "./kinds-in-use.ts";
import type { NumberFormat } from "./number-formats.ts";
import { INTEGER_RANGES } from "./number-formats.ts";

export const Trait = {
  /** A builder may refuse a value that the core accepted. */
  fallible: 1,
  /** Building runs users' code, which may call the core again. */
  hooks: 2,
  lazyValues: 4,
} as const;

interface Facts<Of> {
  /** The types that it is made of. */
  parts?(definition: Of): readonly Definition[];
  /** The `Class` of every JSON value that it reads. */
  readonly classes?: number | ((definition: Of) => number);
  /** What to call those in a message. */
  readonly expected?: string | ((definition: Of) => string | string[]);
  /** The type reads whatever its parts read, with no array or object in between, as a union does. */
  readonly isTransparent?: true;
  /** The type's result has no form in JSON, as a `Date` has none. */
  readonly isForeign?: true;
  traits?(definition: Of): number;
}

export function classOfPrimitive(json: Primitive): number {
  if (json === null) return Class.null;
  return typeof json === "string" ? Class.string : typeof json === "boolean" ? Class.bool : Class.number;
}

function describeNumber(format: NumberFormat): string {
  if (format === "bigint") return `an integer of up to ${MAX_BIGINT_DIGITS} digits`;
  if (!(format in INTEGER_RANGES)) return format === "numberString" ? "a number" : `a number (${format})`;
  const [min, max] = INTEGER_RANGES[format as "int"];
  return format === "int" ? "a safe integer" : `an integer from ${min} to ${max} (${format})`;
}

export function describeTuple(tuple: TupleDefinition): string {
  const [fewest, most] = [fewestElements(tuple), tuple.elements.length];
  return `an array of ${fewest}${tuple.rest ? " or more" : fewest < most ? ` to ${most}` : ""}`;
}

export function describePrimitive(json: Primitive): string {
  return typeof json === "string" ? quote(json) : String(json);
}

const ANYTHING = { classes: 63, expected: "a value" };
const AN_OBJECT = { classes: Class.object, expected: "an object" };
const AN_ARRAY = { classes: Class.array, expected: "an array" };
const element = (list: { readonly element: Definition }) => [list.element];
const inner = (wrapper: { readonly inner: Definition }) => [wrapper.inner];
const runsHook = () => Trait.fallible | Trait.hooks;

const KINDS: { readonly [Kind in Definition["kind"]]: Facts<DefinitionOf<Kind>> } = {
  null: { classes: Class.null, expected: "null" },
  bool: { classes: Class.bool, expected: "a boolean" },
  string: { classes: Class.string, expected: "a string" },
  number: {
    classes: ({ quoted }) => Class.number | (quoted ? Class.string : 0),
    expected: ({ format }) => describeNumber(format),
  },
  enum: {
    classes: ({ members }) => members.reduce((all, { json }) => all | classOfPrimitive(json), 0),
    expected: ({ members }) => members.map(({ json }) => describePrimitive(json)),
  },
  date: { classes: Class.string, expected: "an RFC 3339 date in a string", isForeign: true },
  bytes: { classes: Class.string, expected: "base64 in a string", isForeign: true },
  void: { ...AN_OBJECT, isForeign: true },
  any: ANYTHING,
  raw: ANYTHING,
  value: { ...ANYTHING, isForeign: true, traits: () => Trait.lazyValues },
  array: { ...AN_ARRAY, parts: element },
  set: { ...AN_ARRAY, parts: element, isForeign: true },
  typedArray: { ...AN_ARRAY, parts: element, isForeign: true },
  columns: { ...AN_ARRAY, parts: ({ row }) => [row], isForeign: true },
  tuple: {
    classes: Class.array,
    expected: (tuple) => inUse.tuple && describeTuple(tuple),
    parts: ({ elements, rest }) => (rest ? [...elements, rest] : elements),
  },
  record: { ...AN_OBJECT, parts: ({ key, value }) => (key ? [key, value] : [value]) },
  map: { ...AN_OBJECT, parts: ({ key, value }) => [key, value], isForeign: true },
  struct: {
    ...AN_OBJECT,
    parts({ declared, unknownFields, rest = ANY }) {
      const parts = declared.map((field) => field.definition);
      if (unknownFields === "keep") parts.push(rest);
      return parts;
    },
  },
  taggedUnion: { ...AN_OBJECT, parts: ({ arms }) => arms.map(([, arm]) => arm) },
  discriminated: {
    ...AN_OBJECT,
    parts: (union) =>
      inUse.discriminated &&
      armsOf(union)
        .map(([, arm]) => arm)
        .concat(union.fallback ?? []),
  },
  union: { isTransparent: true, parts: ({ arms }) => arms },
  nullable: { isTransparent: true, parts: inner, classes: Class.null, expected: "null" },
  optional: { isTransparent: true, parts: inner },
  field: { isTransparent: true, parts: inner, traits: ({ settings }) => (settings.default?.isHook ? Trait.hooks : 0) },
  meta: { isTransparent: true, parts: inner },
  recursive: { isTransparent: true, parts: ({ resolve }) => [resolve()] },
  withSource: { isTransparent: true, parts: ({ part }) => [part], isForeign: true },
  check: {
    isTransparent: true,
    parts: inner,
    traits: ({ constraints }) => (constraints.test === undefined ? Trait.fallible : runsHook()),
  },
  custom: { isTransparent: true, parts: inner, isForeign: true, traits: runsHook },
  fromTokens: { ...ANYTHING, isForeign: true, traits: runsHook },
};

export function factsOf({ kind }: Definition): Facts<Definition> {
  if ((inUse as Record<string, boolean>)[kind] !== false) return KINDS[kind] as Facts<Definition>;
  throw new TypeError(`This t.${kind} is from another copy of zigjson. A bundle must have only one`);
}

export function childrenOf(definition: Definition): readonly Definition[] {
  return factsOf(definition).parts?.(definition) ?? [];
}
