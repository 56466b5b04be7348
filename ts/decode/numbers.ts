// Decodes numbers by the rules of zig/decode/numbers.zig. An unusual number is spelt as text first, to stay exact.

import { decimalOf, JSON_NUMBER, significandOf } from "../base/decimal.ts";
import { Flags, MAX_BIGINT_DIGITS } from "../base/generated/abi.ts";
import { JsonNumber } from "../base/json-number.ts";
import type { NumberDefinition } from "../definitions/definition.ts";
import { INTEGER_RANGES } from "../definitions/number-formats.ts";
import type { Decoder, Decoding } from "./decoding.ts";

export function isNumeric(value: unknown): value is number | bigint | JsonNumber {
  return typeof value === "number" || typeof value === "bigint" || value instanceof JsonNumber;
}

/** The text from which `t.any` reads this very value. */
export function spellNumber(value: number | bigint | JsonNumber): string {
  if (Object.is(value, -0)) return "-0";
  // `String` would write a large double as bare digits, which `t.any` reads as a bigint. So it gets a ".0".
  const isPadded = typeof value === "number" && isUnsafe(value) && Math.abs(value) < 1e21;
  return isPadded ? value.toFixed(1) : String(value);
}

function isUnsafe(value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

/** What `t.any` reads from the text of a number, or `undefined` if that is too large. */
export function untypedNumber(text: string): number | bigint | undefined {
  const double = Number(text);
  if (!isUnsafe(double)) return double;
  if (/[.e]/i.test(text)) return Number.isFinite(double) ? double : undefined;
  const whole = wholeOf(text);
  return typeof whole === "bigint" ? whole : undefined;
}

export function wholeOf(text: string): bigint | "InvalidNumber" | "Overflow" {
  const [digits, zeros] = significandOf(text);
  if (zeros < 0) return "InvalidNumber";
  return digits.replace("-", "").length + zeros > MAX_BIGINT_DIGITS ? "Overflow" : BigInt(digits + "0".repeat(zeros));
}

/** Rounds to single precision. Going through a double can round twice, so near a tie the exact digits decide. */
function nearestSingle(text: string): number {
  const [below, above] = [-1, 1].map((side) => Math.fround(Number(text) * (1 + side * Number.EPSILON)));
  if (below === above) return below;
  const tie = (below + (Number.isFinite(above) ? above : Math.sign(above) * 2 ** 128)) / 2;
  const [digits, exponent] = decimalOf(text);
  const scaled = (whole: bigint, zeros: number): bigint => whole * 10n ** BigInt(Math.max(0, zeros));
  const excess = scaled(BigInt(digits) << 150n, exponent) - scaled(BigInt(tie * 2 ** 150), -exponent);
  return excess === 0n ? Math.fround(tie) : excess > 0n === tie > 0 ? above : below;
}

export function numberDecoder(type: NumberDefinition): Decoder {
  const [min, max] = INTEGER_RANGES[type.format as "int"] ?? [];
  if (type.format === "f64") return (value, run) => (Number.isFinite(value) ? value : decodeExactly(type, value, run));
  if (typeof min !== "number") return (value, run) => decodeExactly(type, value, run);
  return (value, run) => {
    const isUsual = Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
    // Adding zero turns -0 into 0.
    return isUsual ? (type.rounds ? value : (value as number) + 0) : decodeExactly(type, value, run);
  };
}

function decodeExactly(type: NumberDefinition, value: unknown, run: Decoding): unknown {
  const { format } = type;
  const isFloat = format === "f32" || format === "f64";
  const isQuoted = typeof value === "string";
  if (!isQuoted && !isNumeric(value)) return run.mismatch("UnexpectedToken", type, value);
  const text = isQuoted ? value : spellNumber(value);
  if (isFloat && run.has(Flags.nonFiniteNumbers) && /^(NaN|-?Infinity)$/.test(text)) return Number(text);
  if (isQuoted && !type.quoted && !run.has(Flags.numbersFromStrings)) {
    return run.mismatch("UnexpectedToken", type, value, JSON_NUMBER.test(text) ? "Pass coerce to read it" : undefined);
  }
  if (!JSON_NUMBER.test(text)) return run.mismatch("InvalidNumber", type, value);
  if (format === "numberString") return text;
  if (typeof value === "number" && !isFloat && isUnsafe(value)) {
    // A double this large may have been rounded, so the integer that was meant is unknown.
    return run.refuse({ code: "Overflow", path: [], value, expected: "a safe integer or a bigint" });
  }
  const double = format === "f32" ? nearestSingle(text) : Number(text);
  if (isFloat) return Number.isFinite(double) ? double : run.mismatch("Overflow", type, value);
  const whole = !type.rounds ? wholeOf(text) : isUnsafe(double) ? "Overflow" : wholeOf(String(double));
  if (typeof whole === "string") return run.mismatch(whole, type, value);
  const [min, max] = INTEGER_RANGES[format as "int"] ?? [whole, whole];
  if (whole < min || whole > max) return run.mismatch("Overflow", type, value);
  return typeof min === "bigint" ? whole : Number(whole);
}
