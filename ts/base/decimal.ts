export const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** Like `decimalOf`, without zeros at either end of the digits. Zero has no digits, and no sign. */
export function significandOf(text: string): [digits: string, exponent: number] {
  const [written, exponent] = decimalOf(text);
  const digits = written.replace(/^(-?)0+/, "$1");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return /\d/.test(digits) ? [digits.slice(0, end), exponent + digits.length - end] : ["", 0];
}

/** Splits a number into its digits and a power of ten: `"-1.25e1"` gives `["-125", -1]`. */
export function decimalOf(text: string): [digits: string, exponent: number] {
  const [mantissa, exponent = 0] = text.split(/e/i);
  const [whole, fraction = ""] = mantissa.split(".");
  return [whole + fraction, Number(exponent) - fraction.length];
}
