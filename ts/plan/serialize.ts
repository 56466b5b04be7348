// Writes nodes as the words that zig/plan/load.zig reads.

import { Kind, Member, NO_OFFSET, UnknownFields } from "../generated/abi.ts";
import { type EnumDefinition, INTEGER_RANGES, type NumberDefinition, type Primitive } from "../types/definition.ts";
import { encodeUtf8 } from "../wasm/text.ts";
import type { PlanNode } from "./nodes.ts";
import { classesOfAll, classOfPrimitive, isAnyInteger, isSparse } from "./traits.ts";

type Word = number | boolean;
type KeyEntry = readonly [index: number, key: string | Uint8Array];

export function serialize(nodes: readonly PlanNode[], fallible: ReadonlySet<PlanNode>): Uint8Array {
  const classes = classesOfAll(nodes);
  const words: number[] = [nodes.length];
  for (const node of nodes) for (const word of wordsOf(node, classes, fallible)) words.push(Number(word));
  return new Uint8Array(new Int32Array(words).buffer);
}

function wordsOf(node: PlanNode, classes: readonly number[], fallible: ReadonlySet<PlanNode>): Word[] {
  const { definition } = node;
  const ids = node.children.map(({ id }) => id);
  switch (definition.kind) {
    case "number":
      return numberWords(definition);
    case "enum":
      return enumWords(definition);
    case "date":
      return [Kind.date, definition.offsetMinutes ?? NO_OFFSET];
    case "array":
    case "set":
    case "typedArray":
    case "columns":
      return [Kind.array, ...ids];
    case "tuple":
      return [Kind.tuple, ids.length, ...ids];
    case "record":
    case "map": {
      const skipped = "skippedKeys" in definition ? definition.skippedKeys : undefined;
      return [Kind.record, ...ids, ...(skipped === undefined ? [false] : [true, ...keyTable([...skipped.entries()])])];
    }
    case "void":
    case "struct":
      return structWords(node);
    case "taggedUnion":
      return [Kind.tagged, ...tagWords(ids, definition.arms, [])];
    case "discriminated":
      return [Kind.discriminated, ...tagWords(ids, definition.declared, tagKeysOf(node))];
    case "union":
      if (isAnyInteger(node)) return numberWords(node.children[0].definition as NumberDefinition, true);
      return [Kind.union, ids.length, ...armWords(node.children, classes, fallible)];
    case "check":
    case "custom":
    case "fromTokens":
    case "boxed":
      return [Kind.located, ...ids];
    default:
      return [Kind[definition.kind], ...ids];
  }
}

function numberWords({ format, quoted, rounds = false }: NumberDefinition, widens = false): Word[] {
  if (format !== "int" && format in Kind) return [Kind[format as keyof typeof Kind], quoted];
  const bounds = INTEGER_RANGES[format as "int"];
  return [Kind.int, quoted, widens, rounds, ...bounds.flatMap((bound) => [bound | 0, Math.floor(bound / 2 ** 32)])];
}

function enumWords({ members, fallback, isTag }: EnumDefinition): Word[] {
  const classes = members.reduce((all, { json }) => all | classOfPrimitive(json), 0);
  const keys = keyTable(members.map(({ json }, index) => [index, memberKey(json)]));
  const otherwise = isTag ? [true, 0] : fallback === undefined ? [false] : [true, members.length];
  return [Kind.enum, classes, ...otherwise, ...keys];
}

function memberKey(json: Primitive): string | Uint8Array {
  if (typeof json === "string") return json;
  const key = new DataView(new ArrayBuffer(10));
  key.setUint8(0, 0xff);
  if (json === null || typeof json === "boolean") {
    key.setUint8(1, Member[`${json}`]);
  } else if (typeof json === "bigint" || Number.isSafeInteger(json)) {
    key.setUint8(1, json < 0 ? Member.negative : Member.positive);
    key.setBigUint64(2, BigInt(json < 0 ? -json : json), true);
  } else {
    key.setUint8(1, Member.float);
    key.setFloat64(2, json, true);
  }
  return new Uint8Array(key.buffer);
}

function structWords(node: PlanNode): Word[] {
  const { definition, fields, children } = node;
  const unknown = definition.kind === "struct" ? definition.unknownFields : undefined;
  return [
    Kind.struct,
    UnknownFields[unknown === "error" ? "refuse" : (unknown ?? "byOption")],
    isSparse(node),
    fields.length,
    ...fields.flatMap((field, index) => [children[index].id, !field.optional]),
    ...keyTable(fields.flatMap((field, index) => field.keys.map((key): KeyEntry => [index, key]))),
  ];
}

/** The keys that may hold the tag of a discriminated union. The tag is the first field of every arm. */
export function tagKeysOf(union: PlanNode): readonly string[] {
  let arm = union.children[0];
  while (arm.definition.kind !== "struct") arm = arm.children[0];
  return arm.fields[0].keys;
}

function tagWords(ids: number[], arms: readonly (readonly [string, unknown])[], tagKeys: readonly string[]): Word[] {
  const tags = keyTable(arms.map(([tag], index) => [index, tag]));
  return [ids.length, ...ids, ...tags, ...keyTable(tagKeys.map((key) => [0, key]))];
}

function armWords(arms: readonly PlanNode[], classes: readonly number[], fallible: ReadonlySet<PlanNode>): Word[] {
  const later = arms.map(() => 0);
  for (let index = arms.length - 1; index > 0; index--) later[index - 1] = later[index] | classes[arms[index].id];
  return arms.flatMap((arm, index) => [arm.id, classes[arm.id], later[index], fallible.has(arm)]);
}

function keyTable(entries: readonly KeyEntry[]): Word[] {
  const words = [entries.length];
  for (const [index, key] of entries) {
    const bytes = typeof key === "string" ? encodeUtf8(key) : key;
    words.push(index, bytes.length);
    // Past the end the bytes are undefined, which these operators take as 0.
    for (let at = 0; at < bytes.length; at += 4) {
      words.push(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
    }
  }
  return words;
}
