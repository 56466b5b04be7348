// Writes numbers with the digits of `String(number)`, but without making a string.

import { DOT, MINUS, ZERO } from "../../base/ascii.ts";
import type { ByteBuffer } from "./buffer.ts";

/** The powers of ten that a double holds exactly. */
const POWERS = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];
const LONGEST_NUMBER = 32;

const ZEROS = 0x30303030;

/**
 * The four digits of `value`, a byte each, the first in the lowest. It divides two numbers at once, by multiplying:
 * 1234 becomes 12 and 34 in the halves of a word, and then 1, 2, 3 and 4.
 */
function fourDigits(value: number): number {
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | ((value - Math.imul(hundreds, 100)) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - Math.imul(tens, 10)) << 8);
}

/** Puts `value`, which is below 10^4, without leading zeros, and returns the end. */
function putLeadingDigits(view: DataView, at: number, value: number): number {
  const digits = fourDigits(value);
  const marked = digits | (1 << 24);
  const unusedBits = (31 - Math.clz32(marked & -marked)) & 24;
  view.setInt32(at, (digits | ZEROS) >> unusedBits, true);
  return at + 4 - (unusedBits >> 3);
}

/** Puts `value`, which is below 10^8, with leading zeros. */
function putEightDigits(view: DataView, at: number, value: number): void {
  const upper = (value / 1e4) | 0;
  view.setInt32(at, fourDigits(upper) | ZEROS, true);
  view.setInt32(at + 4, fourDigits(value - upper * 1e4) | ZEROS, true);
}

/** Puts `value`, which is below 10^8, without leading zeros, and returns the end. */
function putUpToEightDigits(view: DataView, at: number, value: number): number {
  if (value < 1e4) return putLeadingDigits(view, at, value);
  const upper = (value / 1e4) | 0;
  const end = putLeadingDigits(view, at, upper);
  view.setInt32(end, fourDigits(value - upper * 1e4) | ZEROS, true);
  return end + 4;
}

/** `value` must be a safe integer. */
export function writeInteger(out: ByteBuffer, value: number): void {
  out.reserve(LONGEST_NUMBER);
  const { view } = out;
  const size = Math.abs(value);
  // The processor cannot predict signs, so the minus is always stored, and a positive number overwrites it.
  view.setUint8(out.at, MINUS);
  const at = out.at + Number(value < 0);
  if (size < 1e8) {
    out.at = putUpToEightDigits(view, at, size | 0);
    return;
  }
  const upper = Math.floor(size / 1e8);
  const end = putUpToEightDigits(view, at, upper | 0);
  putEightDigits(view, end, (size - upper * 1e8) | 0);
  out.at = end + 8;
}

/** `value` must be finite. Negative zero keeps its sign. */
export function writeDouble(out: ByteBuffer, value: number): void {
  if (!Number.isSafeInteger(value)) {
    if (!writeFraction(out, value)) out.ascii(String(value));
  } else if (Object.is(value, -0)) out.ascii("-0");
  else writeInteger(out, value);
}

/** The rounding error of `product`, which is `a * b`, by Dekker's exact product on halves of 26 bits. */
function productError(a: number, b: number, product: number): number {
  const aSplit = a * 134217729;
  const bSplit = b * 134217729;
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** This margin is far more than the rounding error of `lower` below. A case within it is left to the engine. */
const DOUBT = 1e-6;

/**
 * Writes the shortest decimal that reads back as `value`, or gives `false`. It scales the value to 17 digits, exactly,
 * and takes the roundest whole number that is nearer to it than to the next double. 0.3 scales to
 * 29999999999999998.89 with a reach of 2.78, so 30000000000000000 will do.
 */
function writeFraction(out: ByteBuffer, value: number): boolean {
  const size = Math.abs(value);
  if (size < 1e-5 || size >= 1e15) return false;
  out.reserve(LONGEST_NUMBER);
  const { view, at } = out;
  // The buffer's free space serves as scratch memory to read the double's bits.
  view.setFloat64(at, size, true);
  const exponent = view.getUint16(at + 6, true) >> 4;
  view.setUint32(at, 0, true);
  view.setUint32(at + 4, (exponent - 53) << 20, true);
  const halfStep = view.getFloat64(at, true);

  // 1233 / 4096 is log10(2).
  let decimals = 16 - (((exponent - 1023) * 1233) >> 12);
  if (size * POWERS[decimals] >= 1e17) decimals--;
  const scale = POWERS[decimals];
  const scaled = size * scale;
  let upper = Math.floor(scaled / 1e8);
  const lower = scaled - upper * 1e8 + productError(size, scale, scaled);
  let digits = roundestWithin(lower, halfStep * scale);
  if (digits < 0) {
    digits += 1e8;
    upper--;
  } else if (digits >= 1e8) {
    digits -= 1e8;
    upper++;
  }
  if (Number.isNaN(digits) || upper < 1e8 || upper >= 1e9) return false;
  if (value < 0) out.bytes[out.at++] = MINUS;
  putFraction(out, upper, digits, 17 - decimals);
  return true;
}

/** `reach` is between 0.5 and 12, so it covers at least one whole number and at most one multiple of 100. */
function roundestWithin(target: number, reach: number): number {
  for (let step = 100; step >= 1; step /= 10) {
    const nearest = Math.floor(target / step + 0.5) * step;
    const distance = Math.abs(nearest - target);
    if (distance > reach + DOUBT) continue;
    return distance < reach - DOUBT && distance < step / 2 - DOUBT ? nearest : Number.NaN;
  }
  return Number.NaN;
}

/** Puts the nine digits of `upper` and the eight of `lower`, with the point after `whole` of them. */
function putFraction(out: ByteBuffer, upper: number, lower: number, whole: number): void {
  const { bytes, view, at } = out;
  const first = whole > 0 ? at + 1 : at + 2 - whole;
  let end = first + 9;
  const lead = (upper / 1e8) | 0;
  bytes[first] = ZERO + lead;
  putEightDigits(view, first + 1, (upper - lead * 1e8) | 0);
  if (lower !== 0 || whole > 8) {
    putEightDigits(view, end, lower | 0);
    end += 8;
  }
  if (whole > 0) for (let index = at; index < at + whole; index++) bytes[index] = bytes[index + 1];
  else for (let index = at; index < first; index++) bytes[index] = ZERO;
  bytes[at + Math.max(whole, 1)] = DOT;
  while (bytes[end - 1] === ZERO) end--;
  out.at = end;
}

/** The double with the fewest digits that reads back as the single-precision `value`. */
export function shortestSingle(value: number): number {
  const magnitude = Math.floor(Math.log10(Math.abs(value)));
  for (let digits = 6; digits <= 9 && value !== 0; digits++) {
    const scale = POWERS[digits - 1 - magnitude];
    const short = scale === undefined ? Number(value.toPrecision(digits)) : Math.round(value * scale) / scale;
    // Both neighbours are tried, since a double halfway between two singles hides which side its decimal is on.
    const nudge = short * Number.EPSILON;
    if (Math.fround(short - nudge) === value && Math.fround(short + nudge) === value) return short;
  }
  return value;
}
