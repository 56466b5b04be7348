import { QUOTE } from "../../base/ascii.ts";
import { MAX_BIGINT_DIGITS } from "../../base/generated/abi.ts";
import type { Definition, NumberDefinition } from "../../definitions/definition.ts";
import type { NumberFormat } from "../../definitions/number-formats.ts";
import { INTEGER_RANGES } from "../../definitions/number-formats.ts";
import { shortestSingle, writeDouble, writeInteger } from "../bytes/numbers.ts";
import { isNumberText, isWritableBigint } from "../encode/scalars.ts";
import type { Output, Writer } from "../output.ts";

export function numberWriter({ format, quoted, writesBare }: NumberDefinition): Writer {
  const write = bareWriter(format);
  if (!quoted || writesBare) return write;
  const writeQuoted = inQuotes(write);
  return (out, value) => (out.omitsQuotes ? write(out, value) : writeQuoted(out, value));
}

export function isQuoted(type: Definition): boolean {
  return (type.kind === "number" || type.kind === "enum") && type.quoted === true;
}

export function withoutQuotes(write: Writer): Writer {
  return (out, value) => {
    const { omitsQuotes } = out;
    out.omitsQuotes = true;
    try {
      return write(out, value);
    } finally {
      out.omitsQuotes = omitsQuotes;
    }
  };
}

/** Gives the range of 32-bit integers that a type writes as bare digits. The range may be empty. */
export function plainRangeOf({ format, quoted }: NumberDefinition): readonly [min: number, max: number] {
  const [min, max] = INTEGER_RANGES[(format === "f64" ? "i32" : format) as "int"] ?? [];
  return quoted || typeof min !== "number" ? [1, 0] : [Math.max(min, -(2 ** 31)) | 0, Math.min(max, 2 ** 31 - 1) | 0];
}

function bareWriter(format: NumberFormat): Writer {
  if (format === "f64") return writeF64;
  if (format === "f32") return writeF32;
  if (format === "bigint") return writeBigint;
  if (format === "numberString") return writeNumberString;
  const [min, max] = INTEGER_RANGES[format];
  if (typeof min === "bigint") {
    const expected = `a bigint from ${min} to ${max}`;
    return (out, value) =>
      typeof value === "bigint" && value >= min && value <= max
        ? writeBigint(out, value)
        : out.mismatch(expected, value);
  }
  const expected = `a whole number from ${min} to ${max}`;
  return (out, value) => {
    if (typeof value !== "number" || !Number.isInteger(value) || value < min || value > max) {
      return out.mismatch(expected, value);
    }
    if (out.exact && Object.is(value, -0)) return out.mismatch(expected, "-0");
    writeInteger(out, value);
    return true;
  };
}

/** Puts in quotes what `write` writes, unless it has quoted it itself. */
export function inQuotes(write: Writer): Writer {
  return (out, value) => {
    out.byte(QUOTE);
    const start = out.at;
    if (!write(out, value)) return false;
    if (out.bytes[start] === QUOTE) out.bytes.copyWithin(start - 1, start, out.at--);
    else out.byte(QUOTE);
    return true;
  };
}

export function writeF64(out: Output, value: unknown): boolean {
  if (typeof value !== "number") return out.mismatch("a number", value);
  if (Number.isFinite(value)) writeDouble(out, value);
  else if (out.settings.options.nonFiniteNumbers === "bare") out.ascii(String(value));
  else if (out.settings.options.nonFiniteNumbers) out.ascii(`"${value}"`);
  else return out.mismatch("a finite number", value, "Pass nonFiniteNumbers to write it in quotes");
  return true;
}

function writeF32(out: Output, value: unknown): boolean {
  if (typeof value !== "number" || !Number.isFinite(value)) return writeF64(out, value);
  const single = Math.fround(value);
  if (!Number.isFinite(single) || (out.exact && single !== value)) {
    return out.mismatch("a number that single precision holds", value);
  }
  writeDouble(out, shortestSingle(single));
  return true;
}

export function writeBigint(out: Output, value: unknown): boolean {
  if (typeof value !== "bigint") return out.mismatch("a bigint", value);
  if (!isWritableBigint(value)) return out.mismatch(`a bigint of at most ${MAX_BIGINT_DIGITS} digits`, value);
  return writeNumberText(out, String(value));
}

export function writeNumberString(out: Output, value: unknown): boolean {
  if (!isNumberText(value)) return out.mismatch("the text of a JSON number", value);
  return writeNumberText(out, value);
}

function writeNumberText(out: Output, text: string): true {
  const quotes =
    out.settings.options.emitNonportableNumbersAsStrings && !/[.eE]/.test(text) && !Number.isSafeInteger(Number(text));
  out.ascii(quotes ? `"${text}"` : text);
  return true;
}
