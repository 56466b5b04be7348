// The order of numbers and of strings. Each function gives a negative number, zero or a positive number.

/** Compares the exact values of two JSON numbers. With a `NaN` on either side it gives NaN. */
export function compareNumbers(left: string, right: string): number {
  const [a, b] = [Number(left), Number(right)];
  // Rounding keeps order, so only numbers that round to the same double need their digits compared.
  if (a !== b) return a - b;
  if (left === right) return 0;
  const sign = left[0] === "-" ? -1 : 1;
  if (left.endsWith("Infinity")) return sign;
  if (right.endsWith("Infinity")) return -sign;
  const [x, y] = [decimalOf(left), decimalOf(right)];
  if (x.sign !== y.sign || x.sign === 0) return x.sign - y.sign;
  if (x.exponent !== y.exponent) return x.exponent < y.exponent ? -sign : sign;
  return sign * compareStrings(x.digits, y.digits);
}

/** `sign` × 0.`digits` × 10 ^ `exponent`, with no zero at either end of the digits. */
function decimalOf(text: string): { sign: number; digits: string; exponent: bigint } {
  const [, minus, whole, fraction = "", exponent = "0"] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text) as string[];
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return {
    sign: first < 0 ? 0 : minus === "" ? 1 : -1,
    digits: digits.slice(first, end),
    exponent: BigInt(exponent) + BigInt(whole.length - first),
  };
}

/** Compares by code points. `<` compares UTF-16 units, which puts U+FFFD after an emoji. */
export function compareStrings(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left.charCodeAt(at) === right.charCodeAt(at)) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}
