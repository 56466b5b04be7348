// How each kind of type is read: what the core is told of it, and what builds its value where a slot does not say all.

import { Kind, NO_OFFSET } from "../base/generated/abi.ts";
import { finishTable, newTable } from "../base/objects.ts";
import { armsOf } from "../definitions/arms.ts";
import { type Definition, type NumberDefinition, RAW, STRING } from "../definitions/definition.ts";
import { asKey, fewestElements } from "../definitions/fields.ts";
import { childrenOf } from "../definitions/kinds.ts";
import { inUse } from "../definitions/kinds-in-use.ts";
import { isAnyInteger } from "../definitions/traits.ts";
import { buildTypedArray } from "./builders/arrays.ts";
import { columnsBuilder } from "./builders/columns.ts";
import { buildDictionary, buildMap } from "./builders/dictionaries.ts";
import { checkBuilder, customBuilder, defaultBuilder, fromTokensBuilder } from "./builders/hooks.ts";
import { buildMismatch, listingBadKeys, missingBuilder } from "./builders/mismatches.ts";
import type { Builder, Make } from "./builders/state.ts";
import { structBuilder } from "./builders/structs.ts";
import { buildFirstFit } from "./builders/unions.ts";
import { buildValue } from "./builders/values.ts";
import type { NodeDefinition, PlanNode } from "./plan/nodes.ts";
import { ruleWords } from "./plan/rule-words.ts";
import {
  armWords,
  childIds,
  enumWords,
  keyTable,
  type Numbering,
  numberWords,
  structWords,
  tagKeysOf,
  tagWords,
  type Word,
} from "./plan/words.ts";

interface Reader<Of> {
  /** What the core reads within it, if that is not simply the types that it is made of. */
  parts?(definition: Of): readonly Definition[];
  /** Under `allErrors`: "alone" if each part may have an issue, and "together" if the first issue ends the value. */
  readonly partsFail?: "alone" | "together";
  words(node: PlanNode, numbering: Numbering, definition: Of): Word[];
  builder?(definition: Of, node: PlanNode): Builder;
  /** Its builder holds no definition and nothing of the user's, so a table may keep it when the type is gone. */
  readonly isBuilderPlain?: true;
}

/** Describes a node as just its `Kind` and the numbers of its children. */
const as = (kind: number) => (node: PlanNode, numbering: Numbering) => [kind, ...childIds(node, numbering)];
const nothing = (): undefined => undefined;
const buildRecord: Make = (build, header) => buildDictionary(build, header, buildValue);
const buildKeyedRecord: Make = (build, header) => {
  // `Object.fromEntries` would make a new hidden class for each new key.
  const record = newTable();
  for (const [key, value] of buildMap(build, header, buildValue)) record[key as string] = value;
  return finishTable(record);
};
const asArray = (list: Definition): Definition[] => [{ kind: "array", element: childrenOf(list)[0] }];

const READERS: { readonly [Name in NodeDefinition["kind"]]: Reader<NodeDefinition & { readonly kind: Name }> } = {
  null: { words: as(Kind.null) },
  bool: { words: as(Kind.bool) },
  string: { words: as(Kind.string) },
  number: { words: (_, __, number) => numberWords(number) },
  enum: { words: (_, numbering, members) => enumWords(members, numbering) },
  date: { words: (_, __, { offsetMinutes }) => [Kind.date, offsetMinutes ?? NO_OFFSET] },
  bytes: { words: as(Kind.bytes) },
  void: { words: structWords, builder: (_, node) => (node.nodes.strict ? listingBadKeys(node, nothing) : nothing) },
  any: { words: as(Kind.any) },
  raw: { words: as(Kind.raw) },
  value: { words: as(Kind.value) },
  array: { partsFail: "alone", words: as(Kind.array) },
  set: {
    parts: asArray,
    words: as(Kind.located),
    builder: () => (build, record) => new Set(buildValue(build, record) as unknown[]),
  },
  typedArray: {
    partsFail: "together",
    parts: asArray,
    words: as(Kind.located),
    builder: (array) =>
      inUse.typedArray && ((build, record) => buildTypedArray(array.format, build, build.words[record])),
  },
  columns: {
    partsFail: "together",
    parts: asArray,
    words: as(Kind.located),
    builder: (_, node) => inUse.columns && columnsBuilder(node.children[0].children[0]),
  },
  tuple: {
    partsFail: "alone",
    words: (node, numbering, tuple) =>
      inUse.tuple && [
        Kind.tuple,
        node.children.length,
        ...childIds(node, numbering),
        fewestElements(tuple),
        tuple.rest !== undefined,
      ],
  },
  record: {
    partsFail: "alone",
    parts: ({ key, value, skippedKeys }) =>
      key || skippedKeys ? [inUse.map && key ? asKey(key) : STRING, value] : [value],
    words: (node, numbering, { key, skippedKeys }) => [
      key || skippedKeys ? Kind.entries : Kind.record,
      ...childIds(node, numbering),
      ...(skippedKeys ? [true, ...keyTable(skippedKeys, numbering)] : key ? [false] : []),
    ],
    builder: ({ key }) => (inUse.map && key ? buildKeyedRecord : buildRecord),
    isBuilderPlain: true,
  },
  map: {
    partsFail: "alone",
    parts: ({ key, value }) => inUse.map && [asKey(key), value],
    words: (node, numbering) => [Kind.entries, ...childIds(node, numbering), false],
    builder: () => inUse.map && ((build, header) => buildMap(build, header, buildValue)),
  },
  struct: {
    partsFail: "alone",
    words: structWords,
    builder: (struct, node) => structBuilder(node, struct.unknownFields === "keep"),
    isBuilderPlain: true,
  },
  taggedUnion: {
    partsFail: "alone",
    words: (node, numbering, { arms }) => inUse.taggedUnion && [Kind.tagged, ...tagWords(node, arms, numbering)],
    builder: (union) => (build, record) => ({
      tag: union.arms[build.words[record + 2]][0],
      value: buildValue(build, record),
    }),
  },
  discriminated: {
    words: (node, numbering, union) =>
      inUse.discriminated && [
        Kind.discriminated,
        ...tagWords(node, armsOf(union), numbering),
        ...keyTable(tagKeysOf(node), numbering),
      ],
  },
  union: {
    partsFail: "together",
    words: (node, numbering, union) =>
      inUse.union &&
      (isAnyInteger(union)
        ? numberWords(node.children[0].definition as NumberDefinition, true)
        : [Kind.union, union.arms.length, ...armWords(union.arms, childIds(node, numbering))]),
    builder: () => inUse.union && buildFirstFit,
  },
  // These words are never used, since `wordsOf` describes the node within.
  nullable: { words: as(Kind.unlinked), builder: (_, node) => node.withoutNull.builder },
  withSource: {
    words: as(Kind.sourced),
    builder: () => (build, record) => ({ value: buildValue(build, record), source: buildValue(build, record + 2) }),
    isBuilderPlain: true,
  },
  check: {
    words: (node, numbering, { constraints }) =>
      inUse.check && [Kind.checked, ...childIds(node, numbering), ...ruleWords(constraints)],
    builder: (check, node) => inUse.check && checkBuilder(check, node),
  },
  custom: { words: as(Kind.located), builder: (custom) => inUse.custom && customBuilder(custom) },
  fromTokens: {
    parts: () => [RAW],
    words: as(Kind.located),
    builder: (hooks) => inUse.fromTokens && fromTokensBuilder(hooks),
  },
  recovering: { parts: ({ inner }) => [inner], words: as(Kind.recovering), builder: () => buildMismatch },
  // The core never reads by these nodes. It only puts their numbers in the slot of a missing key.
  missing: { words: as(Kind.unlinked), builder: ({ struct, index }) => missingBuilder(struct, index) },
  default: { words: as(Kind.unlinked), builder: (field) => defaultBuilder(field.name, field.default) },
};

function readerOf(definition: NodeDefinition): Reader<NodeDefinition> {
  return READERS[definition.kind];
}

export function childrenToRead({ definition, nodes }: PlanNode): PlanNode[] {
  const { parts = childrenOf, partsFail } = readerOf(definition);
  return parts(definition as never).map((part, index, all) => {
    if (nodes.strict === undefined || partsFail === undefined) return nodes.get(part);
    if (partsFail === "together") return nodes.strict.get(part);
    const { kind } = definition;
    // Only a member that can repeat may be skipped once enough issues are found: a map's value, or a tuple's `rest`.
    const repeats = /array|record|map/.test(kind) || (kind === "tuple" && definition.rest !== undefined);
    return nodes.recovering(part, kind === "struct" || (repeats && index === all.length - 1));
  });
}

export function wordsOf(outer: PlanNode, numbering: Numbering): Word[] {
  const node = outer.withoutNull;
  const { definition } = node;
  const { kind } = definition;
  const recovers =
    kind === "recovering"
      ? definition.isMember
      : node.nodes.strict !== undefined && (kind === "struct" || kind === "void");
  return [node !== outer, recovers, ...readerOf(definition).words(node, numbering, definition)];
}

export function builderOf(node: PlanNode): Builder {
  return readerOf(node.definition).builder?.(node.definition, node) ?? buildValue;
}

/** Gives the builder of `node` if keeping it would not keep the type alive. A builder for `allErrors` would. */
export function plainBuilderOf({ withoutNull: node }: PlanNode): Builder | undefined {
  return readerOf(node.definition).isBuilderPlain && node.nodes.strict === undefined ? node.builder : undefined;
}
