import { decimalOf } from "../base/decimal.ts";
import { tagOf } from "../base/errors/describe.ts";
import { checkFailed } from "../base/errors/issue.ts";
import { CUSTOM_KIND } from "../definitions/kinds-in-use.ts";
import type { Presence, Type } from "../definitions/type.ts";
import { createType } from "./create.ts";

/** The power of ten that turns each unit into milliseconds. */
const UNITS = { seconds: 3, milliseconds: 0, microseconds: -3, nanoseconds: -6 } as const;

/**
 * A count of units since 1970, as a `Date`. It may have a fraction, and what is less than a millisecond is dropped.
 *
 * @example
 * parse(t.epoch("seconds"), "1700000000.5"); // new Date(1700000000500)
 */
export function epoch(unit: keyof typeof UNITS): Type<Date, Presence, number> {
  if (!Object.hasOwn(UNITS, unit)) throw new TypeError(`t.epoch takes one of ${Object.keys(UNITS).join(", ")}`);
  return createType({
    kind: CUSTOM_KIND,
    givesDate: true,
    // The number is read as text, since a double holds neither every count of nanoseconds nor a fraction such as 0.001.
    inner: { kind: "number", format: "numberString", quoted: false },
    parse: (text) => valid(new Date(wholeMilliseconds(text as string, UNITS[unit]))),
    stringify(date) {
      const time = valid(date).getTime();
      return unit === "seconds" ? String(time / 1000) : String(BigInt(time) * 10n ** BigInt(-UNITS[unit]));
    },
  });
}

function valid(date: unknown): Date {
  if (tagOf(date) === "Date" && !Number.isNaN(Number(date))) return date as Date;
  const message = "expected a time that a Date can hold";
  throw checkFailed(message, { code: "Overflow", message });
}

/** Rounds down, so that a time stays within its millisecond. */
function wholeMilliseconds(text: string, shift: number): number {
  const [signed, exponent] = decimalOf(text);
  const digits = signed.replace("-", "");
  const kept = Math.max(0, digits.length + Math.min(0, exponent + shift));
  const whole = Number(`0${digits.slice(0, kept)}e${Math.min(Math.max(0, exponent + shift), 99)}`);
  return signed === digits ? whole : -whole - Number(/[1-9]/.test(digits.slice(kept)));
}
