import { Failure, repeatedKey } from "../base/errors/issue.ts";
import { Flags } from "../base/generated/abi.ts";
import { type Dictionary, put } from "../base/objects.ts";
import type { Definition, DefinitionOf, RecordDefinition, TupleDefinition } from "../definitions/definition.ts";
import { type Field, fewestElements, typedArrayFor } from "../definitions/fields.ts";
import type { FixedWidthFormat } from "../definitions/number-formats.ts";
import { TYPED_ARRAYS } from "../definitions/number-formats.ts";
import { type Decoder, type Decoding, keysOf, type Members } from "./decoding.ts";
import { takenBytes } from "./scalars.ts";
import { checkJson } from "./untyped.ts";

export function arrayDecoder(type: Definition, decode: Decoder): Decoder {
  return (value, run, depth) => {
    const list = run.arrayFor(type, value, depth);
    if (list === undefined) return undefined;
    const result = new Array<unknown>(list.length);
    for (let index = 0; index < list.length; index++) {
      const count = run.issues.length;
      result[index] = decode(list[index], run, depth - 1);
      if (run.issues.length > count && run.under(index, count)) break;
    }
    run.wrapped = undefined;
    return result;
  };
}

export function tupleDecoder(type: TupleDefinition, decoders: readonly Decoder[]): Decoder {
  const fewest = fewestElements(type);
  const most = type.rest ? Infinity : decoders.length;
  return (value, run, depth) => {
    const list = run.arrayFor(type, value, depth);
    if (list === undefined) return undefined;
    const [first, result] = [run.issues.length, [] as unknown[]];
    const fits = list.length >= fewest && list.length <= most;
    // Under `allErrors`, a tuple of the wrong length gets that one issue, and its elements are not checked.
    for (let index = 0; index < Math.min(list.length, most) && (fits || run.limit === first + 1); index++) {
      const count = run.issues.length;
      result.push(decoders[Math.min(index, decoders.length - 1)](list[index], run, depth - 1));
      if (run.issues.length > count && run.under(index, count)) return undefined;
    }
    run.wrapped = undefined;
    return fits ? result : run.mismatch("LengthMismatch", type, value);
  };
}

/** Stops at the first issue even under `allErrors`, since a typed array has no place for a missing element. */
function whole(decode: Decoder, finish: (list: never) => unknown): Decoder {
  return (value, run, depth) => {
    const list = run.attempt(decode, value, depth, run.isShapeOnly);
    if (!(list instanceof Failure)) return run.isShapeOnly ? undefined : finish(list as never);
    const shape = run.isShapeOnly || run.limit === 0 ? list : run.attempt(decode, value, depth, true);
    for (const issue of (shape instanceof Failure ? shape : list).issues) run.refuse(issue);
  };
}

export function typedArrayDecoder(format: FixedWidthFormat, decodeList: Decoder): Decoder {
  const decode = whole(decodeList, (list: number[]) => new (TYPED_ARRAYS[format] as Float64ArrayConstructor)(list));
  return (value, run, depth) => (format === "u8" && takenBytes(value, run)) || decode(value, run, depth);
}

export function columnsDecoder(fields: readonly Field[], decodeRows: Decoder): Decoder {
  return whole(decodeRows, (rows: Members[]) => {
    const columns = fields.map((field) => {
      const column = rows.map((row) => (Object.hasOwn(row, field.name) ? row[field.name] : undefined));
      const Typed = typedArrayFor(field) as Float64ArrayConstructor | undefined;
      return [field.name, Typed === undefined ? column : new Typed(column as number[])];
    });
    return { length: rows.length, columns: Object.fromEntries(columns) };
  });
}

export function recordDecoder(type: RecordDefinition, decode: Decoder): Decoder {
  return (value, run, depth) => {
    const object = run.objectFor(type, value, depth);
    if (object === undefined) return undefined;
    const result: Dictionary = {};
    for (const key of Object.keys(object)) {
      const [member, count] = [object[key], run.issues.length];
      if (member === undefined) continue;
      if (type.skippedKeys?.includes(key)) checkJson(member, run, depth - 1);
      else put(result, key, decode(member, run, depth - 1));
      if (run.issues.length > count && run.under(key, count)) break;
    }
    return result;
  };
}

/** Decodes a map, or a record whose keys have a type. Two JSON keys may decode to one key, as `"1"` and `"1.0"` do. */
export function entriesDecoder(
  type: DefinitionOf<"map"> | RecordDefinition,
  decodeKey: Decoder,
  decode: Decoder,
): Decoder {
  return (value, run, depth) => {
    const object = run.objectFor(type, value, depth);
    if (object === undefined) return undefined;
    // If keys may repeat, the values wait until all keys are read, so that no hook runs on a value that is overridden.
    const defers = run.has(Flags.useFirst | Flags.useLast) && !run.isShapeOnly;
    const result = new Map<unknown, unknown>();
    const losers: string[] = [];
    for (const key of keysOf(object)) {
      const { missingValues, issues } = run;
      const count = issues.length;
      if (type.kind === "record" && type.skippedKeys?.includes(key)) checkJson(object[key], run, depth - 1);
      else {
        const name = decodeKey(key, run, depth - 1);
        const isKey = run.missingValues === missingValues && !run.isShapeOnly;
        for (let at = count; at < issues.length; at++) issues[at] = { ...issues[at], isKey: true };
        const member = defers || run.isOver ? key : decode(object[key], run, depth - 1);
        // A symbol stands in for a refused key, so that the entry counts towards the size and repeats no other key.
        if (!isKey) result.set(Symbol(), member);
        else if (!result.has(name)) result.set(name, member);
        else if (!defers) issues.push(repeatedKey());
        else {
          const [winner, loser] = run.has(Flags.useLast) ? [key, result.get(name)] : [result.get(name), key];
          result.set(name, winner);
          losers.push(loser as string);
        }
      }
      if (issues.length > count && run.under(key, count)) return undefined;
    }
    for (const key of losers) {
      const count = run.issues.length;
      checkShape(decode, object[key], run, depth);
      if (run.under(key, count)) return undefined;
    }
    for (const [name, key] of defers ? (result as Map<unknown, string>) : []) {
      const count = run.issues.length;
      result.set(name, decode(object[key], run, depth - 1));
      if (run.under(key, count)) return undefined;
    }
    return type.kind === "map" ? result : Object.fromEntries(result);
  };
}

/** Checks a value that another with the same key overrides. It must fit the type, but its rules and hooks do not run. */
export function checkShape(decode: Decoder, value: unknown, run: Decoding, depth: number): void {
  const shape = run.attempt(decode, value, depth - 1, true);
  if (shape instanceof Failure) for (const issue of shape.issues) run.refuse({ ...issue, isOverridden: true });
}
