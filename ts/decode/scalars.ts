// Decodes scalars other than numbers. Dates and base64 follow zig/convert/, and a property test compares the two.

import { isPlainObject, tagOf } from "../base/errors/describe.ts";
import { Class, Flags } from "../base/generated/abi.ts";
import type { Definition, DefinitionOf, EnumDefinition, Primitive } from "../definitions/definition.ts";
import { classesOf } from "../definitions/traits.ts";
import type { Decoder, Decoding } from "./decoding.ts";
import { isNumeric, spellNumber, wholeOf } from "./numbers.ts";

/** Gives the `Class` bit of a value, or 0 if it is not JSON. */
export function classOf(value: unknown): number {
  if (typeof value === "string") return Class.string;
  if (typeof value === "boolean") return Class.bool;
  if (value === null) return Class.null;
  if (Array.isArray(value)) return Class.array;
  return isNumeric(value) ? Class.number : typeof value === "object" && isPlainObject(value) ? Class.object : 0;
}

export function boolDecoder(type: Definition): Decoder {
  return (value, run) => {
    if (typeof value === "boolean") return value;
    const isWord = value === "true" || value === "false";
    if (isWord && run.coerces) return value === "true";
    return run.mismatch("UnexpectedToken", type, value, isWord ? "Pass coerce to read it" : undefined);
  };
}

/** Gives a function that finds the index of a value in `listed`. */
export function finderOf(listed: readonly Primitive[]): (value: unknown, run: Decoding) => number | undefined {
  // A bigint matches exactly. A double that is not safe may have been rounded, and matches only as a double.
  const indexes = new Map<unknown, number>(
    listed.map((json, index) => [
      Number.isSafeInteger(Number(json)) && typeof json === "bigint" ? Number(json) : json,
      index,
    ]),
  );
  return (value, run) => {
    const index = indexes.get(value);
    if (index !== undefined || typeof value === "number") return index;
    if (typeof value === "string") {
      const spelt = run.coerces ? listed.findIndex((json) => json !== null && String(json) === value) : -1;
      return spelt < 0 ? undefined : spelt;
    }
    if (!isNumeric(value)) return undefined;
    const whole = wholeOf(spellNumber(value));
    // A fraction that only rounds to an integer is not that integer.
    if (typeof whole !== "bigint") return Number.isSafeInteger(Number(value)) ? undefined : indexes.get(Number(value));
    return indexes.get(whole) ?? indexes.get(Number(whole));
  };
}

/** NaN and the infinities are not JSON, so even an enum's fallback must refuse them. */
export function isForbidden(value: unknown, run: Decoding): boolean {
  return typeof value === "number" && !Number.isFinite(value) && !run.has(Flags.nonFiniteNumbers);
}

export function enumDecoder(type: EnumDefinition): Decoder {
  const { members, fallback, isTag } = type;
  const find = finderOf(members.map(({ json }) => json));
  const classes = classesOf(type);
  return (value, run) => {
    const index = find(value, run);
    if (index !== undefined) return members[index].value;
    if ((classOf(value) & classes) === 0 || isForbidden(value, run))
      return run.mismatch("UnexpectedToken", type, value);
    return isTag ? members[0].value : (fallback ?? run.mismatch("InvalidEnumTag", type, value));
  };
}

const DATE =
  /^(?!-0+-)(\d{4}|[+-]\d{4,6})-(0[1-9]|1[0-2])-(\d\d)(?:[Tt ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?(?:([Zz]|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)(?:\[[+-\\^-z]+\])*)?)?$/;
const DAY = 86_400_000;
/** The calendar repeats every 400 years. */
const CYCLE = 146_097 * DAY;

export function takenDate(value: unknown, run: Decoding): Date | undefined {
  return run.coerces && tagOf(value) === "Date" && !Number.isNaN(Number(value)) ? new Date(value as Date) : undefined;
}

export function dateDecoder(type: DefinitionOf<"date">): Decoder {
  return (value, run) => {
    if (typeof value !== "string") return takenDate(value, run) ?? run.mismatch("UnexpectedToken", type, value);
    const [, year, month, day, hour, minute = 0, second = 0, fraction = "", zone, sign, hours = 0, minutes = 0] =
      DATE.exec(value) ?? [];
    const cycles = Math.floor(+year / 400) - 5;
    const midnight = new Date(Date.UTC(+year - 400 * cycles, +month - 1, +day));
    const offset = zone ? (sign === "-" ? -1 : 1) * (60 * +hours + +minutes) : (type.offsetMinutes ?? 0);
    const clock = 1000 * (60 * (60 * +(hour ?? 0) + +minute - offset) + +second) + +fraction.padEnd(3, "0").slice(0, 3);
    const date = new Date(+midnight + cycles * CYCLE + clock);
    if (midnight.getUTCDate() !== +day || Number.isNaN(+date)) return run.mismatch("InvalidFormat", type, value);
    if (!hour || zone || type.offsetMinutes !== undefined) return date;
    return run.mismatch(
      "InvalidFormat",
      type,
      value,
      'The time has no offset: say which is meant with t.dateIn("+02:00")',
    );
  };
}

export function takenBytes(value: unknown, run: Decoding): Uint8Array | undefined {
  return run.coerces && tagOf(value) === "Uint8Array" ? new Uint8Array(value as Uint8Array) : undefined;
}

export function bytesDecoder(type: Definition): Decoder {
  return (value, run) => {
    if (typeof value !== "string") return takenBytes(value, run) ?? run.mismatch("UnexpectedToken", type, value);
    const joined = value.replace(/[\r\n]/g, "");
    const digits = joined.length % 4 === 0 ? joined.replace(/==?$/, "") : joined;
    if (digits.length % 4 === 1 || /[^\w+/-]/.test(digits)) return run.mismatch("InvalidFormat", type, value);
    const binary = atob(digits.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    return bytes;
  };
}
