import { JSON_NUMBER } from "../../base/decimal.ts";
import { tagOf } from "../../base/errors/describe.ts";
import { MAX_BIGINT_DIGITS } from "../../base/generated/abi.ts";
import type { EnumDefinition, NumberDefinition, Primitive } from "../../definitions/definition.ts";
import type { NumberFormat } from "../../definitions/number-formats.ts";
import { INTEGER_RANGES } from "../../definitions/number-formats.ts";
import type { Encoder, Encoding } from "./encoding.ts";

/** `JSON.stringify` drops the sign of -0. */
export function encodeDouble(value: unknown, run: Encoding): unknown {
  if (Number.isFinite(value)) return Object.is(value, -0) ? run.rough(value) : value;
  return typeof value === "number" && run.options.nonFiniteNumbers ? run.rough(value) : undefined;
}

export function isWritableBigint(value: unknown): value is bigint {
  return typeof value === "bigint" && String(value).length - (value < 0n ? 1 : 0) <= MAX_BIGINT_DIGITS;
}

export function encodeBigint(value: unknown, run: Encoding): unknown {
  if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
  return isWritableBigint(value) ? run.rough(value) : undefined;
}

export function isNumberText(value: unknown): value is string {
  return typeof value === "string" && JSON_NUMBER.test(value);
}

export function encodeNumberText(text: unknown, run: Encoding): unknown {
  return isNumberText(text) ? run.rough(Number(text)) : undefined;
}

export function numberEncoder({ format, quoted, writesBare }: NumberDefinition): Encoder {
  const encode = bareEncoder(format);
  if (!quoted || writesBare) return encode;
  const isSpelt = format !== "f32" && format !== "f64";
  return (value, run, depth) => {
    const { isExact } = run;
    if (encode(value, run, depth) === undefined) return undefined;
    if (isSpelt) run.isExact = isExact;
    return String(value);
  };
}

function bareEncoder(format: NumberFormat): Encoder {
  if (format === "f64") return encodeDouble;
  if (format === "f32") {
    return (value, run) =>
      Number.isFinite(value) && !Number.isFinite(Math.fround(value as number))
        ? undefined
        : run.rough(encodeDouble(value, run));
  }
  if (format === "bigint") return encodeBigint;
  if (format === "numberString") return encodeNumberText;
  const [min, max] = INTEGER_RANGES[format];
  if (typeof min === "bigint") {
    return (value, run) =>
      typeof value === "bigint" && value >= min && value <= max ? encodeBigint(value, run) : undefined;
  }
  return (value) =>
    Number.isInteger(value) && (value as number) >= min && (value as number) <= max ? value : undefined;
}

/** The JSON for each value of an enum. */
export function spellingsOf({ members, fallback }: EnumDefinition): Map<unknown, Primitive> {
  const spellings = new Map<unknown, Primitive>(members.map(({ value, json }) => [value, json]));
  // The fallback's own name reads back as the fallback, if the enum reads strings and does not list that one.
  const strings = members.map(({ json }) => json).filter((json) => typeof json === "string");
  if (fallback !== undefined && !spellings.has(fallback) && strings.length > 0 && !strings.includes(fallback)) {
    spellings.set(fallback, fallback);
  }
  return spellings;
}

export function enumEncoder(type: EnumDefinition): Encoder {
  const spellings = spellingsOf(type);
  return (value, run) => {
    const json = spellings.get(value);
    return typeof json === "bigint" ? encodeBigint(json, run) : json;
  };
}

/** These bound the years 0 to 9999, which are all that RFC 3339 has. */
export const FIRST_TIME = -62_167_219_200_000;
export const LAST_TIME = 253_402_300_799_999;
/** The largest offset of a time zone is 23:59. */
export const LARGEST_OFFSET = 86_340_000;

export function isDate(value: unknown): value is Date {
  return value instanceof Date || tagOf(value) === "Date";
}

export function isWritableDate(value: unknown): boolean {
  return isDate(value) && +value >= FIRST_TIME - LARGEST_OFFSET && +value <= LAST_TIME + LARGEST_OFFSET;
}

export function encodeDate(value: unknown, run: Encoding): unknown {
  if (!isWritableDate(value)) return undefined;
  const date = value as Date;
  return run.isExact && +date >= FIRST_TIME && +date <= LAST_TIME ? date.toISOString() : run.rough(String(+date));
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || tagOf(value) === "Uint8Array";
}
