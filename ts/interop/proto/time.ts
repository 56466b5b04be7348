import type { Duration, Timestamp } from "@bufbuild/protobuf/wkt";
import type { Type } from "../../definitions/type.ts";
import * as t from "../../factories/index.ts";
import { checkMessage, malformed, unwritable } from "./checks.ts";

/** A Timestamp ranges from 0001-01-01T00:00:00Z to 9999-12-31T23:59:59Z. */
const FIRST_SECOND = -62_135_596_800;
const LAST_SECOND = 253_402_300_799;
const LONGEST_DURATION = 315_576_000_000;
const MAX_NANOS = 999_999_999;
/** The days from 0000-03-01 to 1970-01-01. */
const DAYS_TO_EPOCH = 719_468;

const TIMESTAMP =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const DURATION = /^-?\d+(?:\.\d{1,9})?s$/;

function digitsAt(text: string, from: number, to: number): number {
  let number = 0;
  for (let at = from; at < to; at++) number = number * 10 + (text.charCodeAt(at) - 48);
  return number;
}

/** Reads the digits of a fraction, from `from` to `to`, as nanoseconds. An empty range gives 0. */
function nanosAt(text: string, from: number, to: number): number {
  let nanos = digitsAt(text, from, to);
  for (let count = to - from; count < 9; count++) nanos *= 10;
  return nanos;
}

/** Writes a fraction with 0, 3, 6 or 9 digits, as proto3 JSON requires. */
function fractionOf(nanos: number): string {
  return nanos === 0 ? "" : `.${String(nanos).padStart(9, "0")}`.replace(/(?:000)+$/, "");
}

/** Counts the days from 1970 to the start of a month (1 to 13). Years start in March, to put the leap day last. */
function daysBefore(year: number, month: number): number {
  const years = month < 3 ? year - 1 : year;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) - DAYS_TO_EPOCH;
}

let longs: DataView | undefined;

/** Going through a `DataView` is several times as fast as `BigInt(number)`. */
function toBigint(integer: number): bigint {
  longs ??= new DataView(new ArrayBuffer(8));
  longs.setInt32(0, Math.floor(integer / 2 ** 32));
  longs.setInt32(4, integer | 0);
  return longs.getBigInt64(0);
}

/** Returns the seconds since 1970, or NaN for a day that the month lacks. `zone` is where the time zone starts. */
function secondsOf(text: string, zone: number): number {
  const year = digitsAt(text, 0, 4);
  const month = digitsAt(text, 5, 7);
  const day = digitsAt(text, 8, 10);
  const days = daysBefore(year, month) + day - 1;
  if (day > 28 && days >= daysBefore(year, month + 1)) return Number.NaN;
  const clock = digitsAt(text, 11, 13) * 3600 + digitsAt(text, 14, 16) * 60 + digitsAt(text, 17, 19);
  const local = days * 86_400 + clock;
  if (text[zone] === "Z") return local;
  const offset = digitsAt(text, zone + 1, zone + 3) * 3600 + digitsAt(text, zone + 4, zone + 6) * 60;
  return text[zone] === "-" ? local + offset : local - offset;
}

function checkParts({ seconds, nanos }: Timestamp | Duration, first: number, last: number, leastNanos: number): void {
  if (typeof seconds !== "bigint" || seconds < first || seconds > last) {
    throw unwritable(`seconds from ${first} to ${last}`, seconds);
  }
  const mostNanos = leastNanos < 0 && seconds < 0 ? 0 : MAX_NANOS;
  if (!Number.isInteger(nanos) || nanos < leastNanos || nanos > mostNanos) {
    throw unwritable(`nanos from ${leastNanos} to ${mostNanos}`, nanos);
  }
}

export function timestampType(): Type<Timestamp> {
  const $typeName = "google.protobuf.Timestamp";
  return t.custom(t.string, {
    parse(text): Timestamp {
      const zone = text.length - (text[text.length - 1] === "Z" ? 1 : 6);
      const seconds = TIMESTAMP.test(text) ? secondsOf(text, zone) : Number.NaN;
      if (!(seconds >= FIRST_SECOND && seconds <= LAST_SECOND)) {
        throw malformed("an RFC 3339 time in the years 1 to 9999", text);
      }
      return { $typeName, seconds: toBigint(seconds), nanos: nanosAt(text, 20, zone) };
    },
    stringify(time) {
      checkMessage(time, $typeName);
      checkParts(time, FIRST_SECOND, LAST_SECOND, 0);
      return `${new Date(Number(time.seconds) * 1000).toISOString().slice(0, 19)}${fractionOf(time.nanos)}Z`;
    },
  });
}

export function durationType(): Type<Duration> {
  const $typeName = "google.protobuf.Duration";
  return t.custom(t.string, {
    parse(text): Duration {
      const isNegative = text[0] === "-";
      const end = text.length - 1;
      const point = text.includes(".") ? text.indexOf(".") : end;
      const seconds = DURATION.test(text) ? digitsAt(text, isNegative ? 1 : 0, point) : Number.NaN;
      if (!(seconds <= LONGEST_DURATION)) throw malformed('a duration such as "1.5s", within 10,000 years', text);
      const nanos = nanosAt(text, point + 1, end);
      return { $typeName, seconds: toBigint(isNegative ? -seconds : seconds), nanos: isNegative ? 0 - nanos : nanos };
    },
    stringify(duration) {
      checkMessage(duration, $typeName);
      const { seconds, nanos } = duration;
      checkParts(duration, -LONGEST_DURATION, LONGEST_DURATION, seconds > 0 ? 0 : -MAX_NANOS);
      return `${seconds === 0n && nanos < 0 ? "-" : ""}${seconds}${fractionOf(Math.abs(nanos))}s`;
    },
  });
}
