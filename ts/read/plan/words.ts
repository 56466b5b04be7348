// Describes a node to zig/plan/Plans.zig as a list of 32-bit words. docs/internals/records.md gives the layouts.

import { Class, Kind, Member, NO_NODE, NULL_NODE, Presence, UnknownFields } from "../../base/generated/abi.ts";
import { encodeUtf8 } from "../../base/unicode.ts";
import type {
  Definition,
  DiscriminatedDefinition,
  EnumDefinition,
  NumberDefinition,
  Primitive,
  TaggedArms,
} from "../../definitions/definition.ts";
import type { Field } from "../../definitions/fields.ts";
import { classOfPrimitive, Trait } from "../../definitions/kinds.ts";
import { INTEGER_RANGES } from "../../definitions/number-formats.ts";
import { classesOf, refusesNull, traitsOf } from "../../definitions/traits.ts";
import type { PlanNode } from "./nodes.ts";

export type Word = number | boolean;

/** The numbers by which one core knows nodes and tables of keys. */
export interface Numbering {
  idOf(node: PlanNode): number;
  readonly tables: Map<string, number>;
  /** The members of all enums. */
  readonly constants: unknown[];
  /**
   * The indentation where the core met the node. A key table predicts white space too, so only equal indentations share
   * one.
   */
  readonly indentation: number;
}

export function childIds(node: PlanNode, numbering: Numbering): number[] {
  return node.children.map((child) => numbering.idOf(child));
}

/** Whether the record of a struct says which fields are present, and holds only those. */
export function isSparse(fields: readonly Field[]): boolean {
  // A dense record is allocated at the opening brace, so a wide one would waste memory in a union's arm that fails.
  return fields.length > 64 || fields.some((field) => field.optional && field.default === undefined);
}

/** Whether a field's name is none of its keys, so that an undeclared key of that name would clash with it. */
export function isRenamed({ name, keys }: Field): boolean {
  return !keys.includes(name);
}

export function numberWords({ format, quoted, rounds = false }: NumberDefinition, widens = false): Word[] {
  if (format !== "int" && format in Kind) return [Kind[format as keyof typeof Kind], quoted];
  const bounds = INTEGER_RANGES[format as "int"];
  return [Kind.int, quoted, widens, rounds, ...bounds.flatMap((bound) => [bound | 0, Math.floor(bound / 2 ** 32)])];
}

export function enumWords({ members, fallback, isTag }: EnumDefinition, numbering: Numbering): Word[] {
  const classes = members.reduce((all, { json }) => all | classOfPrimitive(json), 0);
  const keys = keyTable(
    members.map(({ json }) => memberKey(json)),
    numbering,
  );
  const otherwise = isTag ? [true, 0] : fallback === undefined ? [false] : [true, members.length];
  const first = numbering.constants.length;
  for (const { value } of members) numbering.constants.push(value);
  if (fallback !== undefined) numbering.constants.push(fallback);
  return [Kind.enum, first, classes, ...otherwise, ...keys];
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

export function structWords(node: PlanNode, numbering: Numbering): Word[] {
  const { definition, fields, children, standIns } = node;
  const unknown = definition.kind === "struct" ? definition.unknownFields : undefined;
  const words = [
    Kind.struct,
    UnknownFields[unknown === "error" ? "refuse" : (unknown ?? "byOption")],
    ...(unknown === "keep" ? [numbering.idOf(children[fields.length])] : []),
    fields.length,
    isSparse(fields),
    unknown === "keep" && fields.some(isRenamed),
  ];
  const keys: string[] = [];
  const indexes: number[] = [];
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    const fallback = standIns[index];
    words.push(
      numbering.idOf(children[index]),
      field.optional ? (refusesNull(field.definition) ? Presence.optional : Presence.nullish) : Presence.required,
      fallback === undefined ? NO_NODE : isNullByDefault(field) ? NULL_NODE : numbering.idOf(fallback),
    );
    for (let alias = 0; alias < field.keys.length; alias++) indexes[keys.push(field.keys[alias]) - 1] = index;
  }
  return words.concat(keyTable(keys, numbering, keys.length === fields.length ? undefined : indexes));
}

/** The keys that may hold the tag of a discriminated union. */
export function tagKeysOf({ definition, nodes }: PlanNode): readonly string[] {
  const { tag } = definition as DiscriminatedDefinition;
  return [...new Set(nodes.aliases?.get(tag) ?? [tag])];
}

/** The nodes of the arms, and of the fallback if there is one, and the table of tags. */
export function tagWords(node: PlanNode, arms: TaggedArms, numbering: Numbering): Word[] {
  const tags = arms.map(([tag]) => memberKey(tag));
  return [
    node.children.length,
    ...childIds(node, numbering),
    node.children.length > arms.length,
    arms.reduce((all, [tag]) => all | classOfPrimitive(tag), 0),
    ...keyTable(tags, numbering),
  ];
}

export function armWords(arms: readonly Definition[], ids: readonly number[]): Word[] {
  const known = new Map<Definition, number>();
  // Under some options a number type also reads strings.
  const classes = arms
    .map((arm) => classesOf(arm, known))
    .map((own) => (own & Class.number ? own | Class.string : own));
  const later = arms.map(() => 0);
  for (let index = arms.length - 1; index > 0; index--) later[index - 1] = later[index] | classes[index];
  return arms.flatMap((arm, index) => [
    ids[index],
    classes[index],
    later[index],
    (traitsOf(arm) & Trait.fallible) !== 0,
  ]);
}

/** Describes a table from each key to its index, or to the one in `indexes`. One that the core has is only named. */
export function keyTable(
  keys: readonly (string | Uint8Array)[],
  { tables, indentation }: Numbering,
  indexes?: readonly number[],
): Word[] {
  const signature = indentation + JSON.stringify(keys) + (indexes ?? "");
  const known = tables.get(signature);
  if (known !== undefined) return [known];
  const joined = keys.join("");
  const isAscii = keys.every((key) => typeof key === "string") && !/[\u0080-\uffff]/.test(joined);
  const spelt = isAscii ? keys : keys.map((key) => (typeof key === "string" ? encodeUtf8(key) : key));
  const length = spelt.reduce((sum, key) => sum + key.length, 0);
  const text = new Uint8Array(length + (-length & 3));
  let at = 0;
  for (const part of isAscii ? [encodeUtf8(joined)] : (spelt as Uint8Array[])) {
    text.set(part, at);
    at += part.length;
  }
  const words = [tables.size, keys.length, length].concat(Array.from(new Int32Array(text.buffer)));
  for (let key = 0; key < keys.length; key++) words.push(indexes?.[key] ?? key, spelt[key].length);
  tables.set(signature, tables.size);
  return words;
}

function isNullByDefault({ default: fallback }: Field): boolean {
  return fallback?.isHook === false && fallback.make() === null;
}
