/** `"-1.25e1"` gives `["-125", -1]`. */
export function decimalOf(text: string): [digits: string, exponent: number] {
  const [mantissa, exponent = 0] = text.split(/e/i);
  const [whole, fraction = ""] = mantissa.split(".");
  return [whole + fraction, Number(exponent) - fraction.length];
}
