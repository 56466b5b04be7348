import { lowerAscii } from "../base/ascii.ts";
import { canGenerate, warmUp } from "../base/dynamic-code.ts";
import type { Issue } from "../base/errors/issue.ts";
import { keyClashesWithField, repeatedKey } from "../base/errors/issue.ts";
import { listAlternatives, quote } from "../base/errors/printable.ts";
import { closestName } from "../base/errors/spelling.ts";
import { Flags } from "../base/generated/abi.ts";
import { type Dictionary, put } from "../base/objects.ts";
import type { Definition } from "../definitions/definition.ts";
import type { Field } from "../definitions/fields.ts";
import { refusesNull } from "../definitions/traits.ts";
import { checkShape } from "./collections.ts";
import type { Decoder, Decoding, Members } from "./decoding.ts";
import { generatedDecoder } from "./generated-struct.ts";
import { refuseHook } from "./hooks.ts";
import { checkJson } from "./untyped.ts";

export interface Struct {
  readonly type: Definition;
  readonly fields: readonly Field[];
  /** There is a decoder for each field, and a last one for undeclared members if the struct keeps them. */
  readonly decoders: readonly Decoder[];
  /** The field for each key. */
  readonly indexes: ReadonlyMap<string, number>;
}

export function structDecoder(type: Definition, fields: readonly Field[], decoders: readonly Decoder[]): Decoder {
  const indexes = new Map(fields.flatMap(({ keys }, index) => keys.map((key) => [key, index] as const)));
  const struct: Struct = { type, fields, decoders, indexes };
  const general: Decoder = (value, run, depth) => decodeStruct(struct, value, run, depth);
  let generated: Decoder | undefined;
  let uses = 0;
  return (value, run, depth) => {
    if (generated !== undefined) return generated(value, run, depth);
    if (++uses === warmUp.values && canGenerate()) generated = generatedDecoder(fields, decoders, general);
    return decodeStruct(struct, value, run, depth);
  };
}

/** The first of `keys` that differs from `key` only in ASCII case. */
export function keyInAnyCase(keys: Iterable<string>, key: string, run: Decoding): string | undefined {
  if (!run.has(Flags.ignoreKeyCase)) return undefined;
  for (const each of keys) if (each.length === key.length && lowerAscii(each) === lowerAscii(key)) return each;
}

function isMissing(field: Field, member: unknown, run: Decoding): boolean {
  return member === null && run.has(Flags.nullAsMissing) && field.optional && refusesNull(field.definition);
}

/** Within a `for…in`, V8 drops this test, but not `Object.hasOwn`. */
const isOwn = Object.prototype.hasOwnProperty;

/** First sorts the members by field. Then, as the builders do, it runs rules and hooks in the order of the fields. */
function decodeStruct(struct: Struct, value: unknown, run: Decoding, depth: number): unknown {
  const { type, fields, decoders, indexes } = struct;
  const object = run.objectFor(type, value, depth);
  if (object === undefined) return undefined;
  const keys = new Array<string | undefined>(fields.length);
  const members = new Array<unknown>(fields.length);
  const kept: string[] = [];
  for (const key in object) {
    const member = isOwn.call(object, key) ? object[key] : undefined;
    if (member === undefined) continue;
    const count = run.issues.length;
    const index = indexes.get(key) ?? indexes.get(keyInAnyCase(indexes.keys(), key, run) as string);
    if (index === undefined) {
      if (decoders.length === fields.length) passUnknown(struct, key, member, run, depth);
      else if (run.isShapeOnly) decoders[fields.length](member, run, depth - 1);
      else kept.push(key);
    } else if (keys[index] === undefined || run.has(Flags.useFirst | Flags.useLast)) {
      const rival = keys[index];
      const isLoser = rival !== undefined && !run.has(Flags.useLast);
      if (run.isShapeOnly && !isMissing(fields[index], member, run)) decoders[index](member, run, depth - 1);
      else if (rival !== undefined) {
        const loser = isLoser ? member : members[index];
        if (!run.isShapeOnly && !isMissing(fields[index], loser, run)) checkShape(decoders[index], loser, run, depth);
        if (run.issues.length > count && run.under(isLoser ? key : rival, count)) return undefined;
      }
      if (!isLoser) [keys[index], members[index]] = [key, member];
      if (!run.isShapeOnly) continue;
    } else run.issues.push(repeatedKey());
    if (run.issues.length > count && run.under(key, count)) return undefined;
  }
  const result: Dictionary = {};
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    const [key, count] = [keys[index], run.issues.length];
    if (key !== undefined && !isMissing(field, members[index], run)) {
      if (!run.isShapeOnly) put(result, field.name, decoders[index](members[index], run, depth - 1));
    } else if (!field.optional) put(result, field.name, run.refuse(missingKey(field.keys[0])));
    else if (field.default !== undefined && !run.isShapeOnly) put(result, field.name, defaultOf(field, run));
    if (run.issues.length > count && run.under(key ?? field.keys[0], count)) return undefined;
  }
  if (kept.length > 0) keep(struct, object, kept, result, run, depth);
  return type.kind === "void" ? undefined : result;
}

export function missingKey(key: string): Issue {
  return { code: "MissingField", path: [], detail: `the key ${quote(key)} is required`, expected: quote(key) };
}

export function unknownKey(key: string, known: readonly string[], advice = ""): Issue {
  return {
    code: "UnknownField",
    path: [],
    isKey: true,
    get detail() {
      const guess = closestName(key, known);
      const listed = listAlternatives(known.map(quote)) || "no key";
      return (guess === undefined ? `expected ${listed}.` : `did you mean ${quote(guess)}?`) + advice;
    },
  };
}

function passUnknown({ type, indexes }: Struct, key: string, member: unknown, run: Decoding, depth: number): void {
  const policy = type.kind === "struct" ? type.unknownFields : undefined;
  if (policy === undefined ? run.has(Flags.ignoreUnknownFields) : policy === "ignore")
    checkJson(member, run, depth - 1);
  else
    run.issues.push(unknownKey(key, [...indexes.keys()], policy ? "" : " Pass ignoreUnknownFields to skip such keys"));
}

function defaultOf(field: Field, run: Decoding): unknown {
  try {
    return field.default?.make();
  } catch (cause) {
    return refuseHook(cause, `the default of ${quote(field.name)}`, run);
  }
}

function keep(struct: Struct, object: Members, keys: string[], result: Dictionary, run: Decoding, depth: number): void {
  const { fields, decoders } = struct;
  const clash = keys.find((key) => fields.some(({ name }) => name === key));
  if (clash !== undefined) {
    run.refuse(keyClashesWithField([clash]));
    return;
  }
  for (const key of keys) {
    const count = run.issues.length;
    put(result, key, decoders[fields.length](object[key], run, depth - 1));
    if (run.issues.length > count && run.under(key, count)) return;
  }
}
