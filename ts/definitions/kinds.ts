// What each kind of type is. The compiler checks this table for completeness, as it does those for reading
// (read/kinds.ts), writing (write/compile.ts) and schemas (factories/standard-props/json-schema-export.ts). They are
// apart so that a program bundles only the stages that it uses.

import { quote } from "../base/errors/printable.ts";
import { Class, MAX_BIGINT_DIGITS } from "../base/generated/abi.ts";
import { type Definition, type DefinitionOf, INTEGER_RANGES, type NumberFormat, type Primitive } from "./definition.ts";
import { armsOf } from "./fields.ts";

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
  /** The `Class` of every JSON value that it reads, and what to call those in a message. */
  reads?(definition: Of): readonly [classes: number, ...expected: string[]];
  /** It also reads whatever its parts read, with no array or object in between. */
  readonly isTransparent?: true;
  /** What it gives has no form in JSON. */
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

const anything = () => [63, "a value"] as const;
const anObject = () => [Class.object, "an object"] as const;
const anArray = () => [Class.array, "an array"] as const;
const element = (list: { readonly element: Definition }) => [list.element];
const inner = (wrapper: { readonly inner: Definition }) => [wrapper.inner];
const runsHook = () => Trait.fallible | Trait.hooks;

const KINDS: { readonly [Kind in Definition["kind"]]: Facts<DefinitionOf<Kind>> } = {
  null: { reads: () => [Class.null, "null"] },
  bool: { reads: () => [Class.bool, "a boolean"] },
  string: { reads: () => [Class.string, "a string"] },
  number: { reads: ({ format, quoted }) => [Class.number | (quoted ? Class.string : 0), describeNumber(format)] },
  enum: {
    reads: ({ members }) => [
      members.reduce((all, { json }) => all | classOfPrimitive(json), 0),
      ...members.map(({ json }) => (typeof json === "string" ? quote(json) : String(json))),
    ],
  },
  date: { reads: () => [Class.string, "an RFC 3339 date in a string"], isForeign: true },
  bytes: { reads: () => [Class.string, "base64 in a string"], isForeign: true },
  void: { reads: anObject, isForeign: true },
  any: { reads: anything },
  raw: { reads: anything },
  value: { reads: anything, isForeign: true, traits: () => Trait.lazyValues },
  array: { reads: anArray, parts: element },
  set: { reads: anArray, parts: element, isForeign: true },
  typedArray: { reads: anArray, parts: element, isForeign: true },
  columns: { reads: anArray, parts: ({ row }) => [row], isForeign: true },
  tuple: {
    reads: ({ elements }) => [Class.array, `an array of ${elements.length}`],
    parts: ({ elements }) => elements,
  },
  record: { reads: anObject, parts: ({ value }) => [value] },
  map: { reads: anObject, parts: ({ key, value }) => [key, value], isForeign: true },
  struct: { reads: anObject, parts: ({ declared }) => declared.map((field) => field.definition) },
  taggedUnion: { reads: anObject, parts: ({ arms }) => arms.map(([, arm]) => arm) },
  discriminated: {
    reads: anObject,
    parts: (union) => [...armsOf(union).map(([, arm]) => arm), ...(union.fallback ? [union.fallback] : [])],
  },
  union: { isTransparent: true, parts: ({ arms }) => arms },
  nullable: { isTransparent: true, parts: inner, reads: () => [Class.null, "null"] },
  optional: { isTransparent: true, parts: inner },
  field: { isTransparent: true, parts: inner, traits: ({ settings }) => (settings.default?.isHook ? Trait.hooks : 0) },
  meta: { isTransparent: true, parts: inner },
  recursive: { isTransparent: true, parts: ({ resolve }) => [resolve()] },
  check: {
    isTransparent: true,
    parts: inner,
    traits: ({ constraints }) => (constraints.test === undefined ? Trait.fallible : runsHook()),
  },
  custom: { isTransparent: true, parts: inner, isForeign: true, traits: runsHook },
  fromTokens: { reads: anything, isForeign: true, traits: runsHook },
};

export function factsOf(definition: Definition): Facts<Definition> {
  return KINDS[definition.kind];
}

export function childrenOf(definition: Definition): readonly Definition[] {
  return factsOf(definition).parts?.(definition) ?? [];
}
