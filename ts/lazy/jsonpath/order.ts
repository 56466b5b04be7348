// The order of numbers and of strings. Each function gives a negative number, zero or a positive number.

import { significandOf } from "../../base/decimal.ts";

/** Compares the exact values of two JSON numbers. With a `NaN` on either side it gives NaN. */
export function compareNumbers(left: string, right: string): number {
  const [a, b] = [Number(left), Number(right)];
  // Rounding keeps order, so only numbers that round to the same double need their digits compared.
  if (a !== b) return a - b;
  if (left === right) return 0;
  const sign = left[0] === "-" ? -1 : 1;
  if (left.endsWith("Infinity")) return sign;
  if (right.endsWith("Infinity")) return -sign;
  const [x, y] = [normalize(left), normalize(right)];
  if (x.sign !== y.sign || x.sign === 0) return x.sign - y.sign;
  if (x.exponent !== y.exponent) return x.exponent < y.exponent ? -sign : sign;
  return sign * compareStrings(x.digits, y.digits);
}

/** `sign` × 0.`digits` × 10 ^ `exponent`. The exponent is a bigint, since a double would round a long one. */
function normalize(text: string): { sign: number; digits: string; exponent: bigint } {
  const [mantissa, exponent = 0] = text.split(/e/i);
  const [digits, zeros] = significandOf(mantissa.replace("-", ""));
  const sign = digits === "" ? 0 : text[0] === "-" ? -1 : 1;
  return { sign, digits, exponent: BigInt(exponent) + BigInt(digits.length + zeros) };
}

/** Compares by code points. `<` compares UTF-16 units, which puts U+FFFD after an emoji. */
export function compareStrings(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left.charCodeAt(at) === right.charCodeAt(at)) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}
