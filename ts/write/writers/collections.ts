import { COLON, COMMA, OPEN_BRACE, OPEN_BRACKET } from "../../base/ascii.ts";
import { isObject, tagOf } from "../../base/errors/describe.ts";
import type { TupleDefinition } from "../../definitions/definition.ts";
import { fewestElements } from "../../definitions/fields.ts";
import { describeTuple } from "../../definitions/kinds.ts";
import type { FixedWidthFormat } from "../../definitions/number-formats.ts";
import { TYPED_ARRAYS } from "../../definitions/number-formats.ts";
import { writeInteger } from "../bytes/numbers.ts";
import { decodeUtf8 } from "../bytes/utf8.ts";
import { isRecord, type Members, writtenLength } from "../encode/collections.ts";
import type { Output, Writer } from "../output.ts";
import { inQuotes } from "./numbers.ts";

export function writeElements(out: Output, elements: ArrayLike<unknown>, write: Writer, holder: unknown): boolean {
  if (!out.enter(holder)) return false;
  const start = out.at;
  for (let index = 0; index < elements.length; index++) {
    out.byte(COMMA);
    if (!write(out, elements[index])) return out.under(index, holder);
  }
  return out.close(start, OPEN_BRACKET);
}

export function writeKey(out: Output, key: string): void {
  out.byte(COMMA);
  out.string(key);
  out.byte(COLON);
}

/** A member that holds `undefined` is left out, unless that is a value of the type. */
export function writeEntries(out: Output, object: Members, write: Writer, keepsUndefined: boolean): boolean {
  if (!out.enter(object)) return false;
  const start = out.at;
  for (const key of Object.keys(object)) {
    const member = object[key];
    if (member === undefined && !keepsUndefined) continue;
    writeKey(out, key);
    if (!write(out, member)) return out.under(key, object);
  }
  return out.close(start, OPEN_BRACE);
}

/** This repeats `writeElements`, since V8 has six layouts of array, and a loop that meets over four runs at half speed. */
export function arrayWriter(write: Writer): Writer {
  return (out, array) => {
    if (!Array.isArray(array)) return out.mismatch("an array", array);
    if (!out.enter(array)) return false;
    const start = out.at;
    for (let index = 0; index < array.length; index++) {
      out.byte(COMMA);
      if (!write(out, array[index])) return out.under(index, array);
    }
    return out.close(start, OPEN_BRACKET);
  };
}

/** Writes an array of numbers. Whole numbers from `min` to `max` are written here, without a call of `write`. */
export function numbersWriter(write: Writer, [min, max]: readonly [number, number]): Writer {
  return (out, array) => {
    if (!Array.isArray(array)) return out.mismatch("an array", array);
    if (!out.enter(array)) return false;
    const start = out.at;
    for (let index = 0; index < array.length; index++) {
      const value = array[index];
      out.byte(COMMA);
      // Zero is left to `write`, since it may be -0.
      if (typeof value === "number" && (value | 0) === value && value !== 0 && value >= min && value <= max) {
        writeInteger(out, value | 0);
      } else if (!write(out, value)) return out.under(index, array);
    }
    return out.close(start, OPEN_BRACKET);
  };
}

export function setWriter(write: Writer): Writer {
  return (out, value) =>
    tagOf(value) === "Set"
      ? writeElements(out, [...(value as Set<unknown>)], write, value)
      : out.mismatch("a Set", value);
}

export function typedArrayWriter(format: FixedWidthFormat, write: Writer): Writer {
  const { name } = TYPED_ARRAYS[format];
  const expected = `${name.startsWith("I") ? "an" : "a"} ${name}`;
  return (out, value) =>
    tagOf(value) === name
      ? writeElements(out, value as ArrayLike<unknown>, write, value)
      : out.mismatch(expected, value);
}

export function tupleWriter(tuple: TupleDefinition, writers: readonly Writer[]): Writer {
  const [fewest, most] = [fewestElements(tuple), tuple.rest ? Infinity : writers.length];
  return (out, value) => {
    const length = Array.isArray(value) ? writtenLength(tuple, fewest, value) : -1;
    if (length < fewest || length > most) return out.mismatch(describeTuple(tuple), value);
    if (!out.enter(value)) return false;
    const start = out.at;
    for (let index = 0; index < length; index++) {
      out.byte(COMMA);
      if (!writers[Math.min(index, writers.length - 1)](out, (value as unknown[])[index]))
        return out.under(index, value);
    }
    return out.close(start, OPEN_BRACKET);
  };
}

export function recordWriter(write: Writer, dropsUndefined: boolean): Writer {
  return (out, value) =>
    isRecord(value, out.exact)
      ? writeEntries(out, value, write, !dropsUndefined)
      : out.mismatch("a plain object", value);
}

export function keyedRecordWriter(writeBareKey: Writer, write: Writer, dropsUndefined: boolean): Writer {
  const writeAll = entriesWriter(writeBareKey, write, dropsUndefined, false);
  return (out, value) =>
    isRecord(value, out.exact) ? writeAll(out, Object.entries(value), value) : out.mismatch("a plain object", value);
}

export function mapWriter(writeBareKey: Writer, write: Writer, dropsUndefined: boolean, keysMayClash: boolean): Writer {
  const writeAll = entriesWriter(writeBareKey, write, dropsUndefined, keysMayClash);
  return (out, value) =>
    tagOf(value) === "Map" ? writeAll(out, value as Map<unknown, unknown>, value) : out.mismatch("a Map", value);
}

/** `keysMayClash`: a hook makes the keys, so two keys of the map could be written alike. */
function entriesWriter(writeBareKey: Writer, write: Writer, dropsUndefined: boolean, keysMayClash: boolean) {
  const writeQuotedKey = inQuotes(writeBareKey);
  return (out: Output, entries: Iterable<readonly [unknown, unknown]>, value: unknown): boolean => {
    if (!out.enter(value)) return false;
    const start = out.at;
    const seen = keysMayClash ? new Set<string>() : undefined;
    for (const [key, member] of entries) {
      if (member === undefined && dropsUndefined) continue;
      out.byte(COMMA);
      const keyStart = out.at;
      if (!writeQuotedKey(out, key)) return typeof key === "object" ? false : out.under(String(key), value);
      const keyEnd = out.at;
      if (seen !== undefined && seen.size === seen.add(keyAt(out, keyStart, keyEnd)).size) {
        out.unwritable("two keys of the Map are written alike");
      } else {
        out.byte(COLON);
        if (write(out, member)) continue;
      }
      return out.under(keyAt(out, keyStart, keyEnd), value);
    }
    return out.close(start, OPEN_BRACE);
  };
}

function keyAt(out: Output, start: number, end: number): string {
  return JSON.parse(decodeUtf8(out.finished(start, end)));
}

export function columnsWriter(names: readonly string[], writeRow: Writer): Writer {
  return (out, value) => {
    const { length, columns } = isObject(value) ? value : ({} as Members);
    if (!Number.isSafeInteger(length) || (length as number) < 0 || !isObject(columns)) {
      return out.mismatch("{ length, columns }", value);
    }
    const lists = names.map((name) => columns[name] as ArrayLike<unknown>);
    const uneven = lists.findIndex((list) => typeof list !== "object" || list?.length !== length);
    if (uneven >= 0) return out.mismatch(`a column of ${length} for ${names[uneven]}`, lists[uneven]);
    if (!out.enter(value)) return false;
    const start = out.at;
    const row: Members = Object.fromEntries(names.map((name) => [name, undefined]));
    for (let index = 0; index < (length as number); index++) {
      for (let column = 0; column < names.length; column++) row[names[column]] = lists[column][index];
      out.byte(COMMA);
      if (!writeRow(out, row)) return out.under(index, value);
    }
    return out.close(start, OPEN_BRACKET);
  };
}
