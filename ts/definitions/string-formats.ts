// JSON Schema's formats. Each test takes linear time: a pattern that could backtrack sees only text of a bounded length.

import { Format } from "../base/generated/abi.ts";

export interface StringFormat {
  /** As JSON Schema has it. */
  readonly name: string;
  readonly expected: string;
  test(text: string): boolean;
  /** The `Format` by which the core passes the usual spellings without `test`. */
  readonly usual?: number;
}

const LABEL = "[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?";
const HOSTNAME = /* @__PURE__ */ new RegExp(`^${LABEL}(?:\\.${LABEL})*$`, "i");
const LOCAL_PART = /^(?:[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*|"(?:[ !#-[\]-~]|\\[ -~])*")$/;
const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;
const URI =
  /^[a-z][a-z\d+.-]*:(?:\/\/([^/?#]*)(?![^/?#])|(?!\/\/))[\w.~!$&'()*+,;=:@%/?-]*(?:#[\w.~!$&'()*+,;=:@%/?-]*)?$/i;
const AUTHORITY =
  /^(?:[\w.~!$&'()*+,;=:%-]*@)?(?:\[(?:v[\da-f]+\.[\w.~!$&'()*+,;=:-]+|([^\]]*))\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/i;
export const DURATION =
  /^P(?!$)(?:\d+W|(?:\d+Y(?:\d+M(?:\d+D)?)?|\d+M(?:\d+D)?|\d+D)?(?:T(?:\d+H(?:\d+M(?:\d+S)?)?|\d+M(?:\d+S)?|\d+S))?)$/;

// The usual spellings, which one match settles.
const USUAL_EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@[a-z\d]+(?:[.-][a-z\d]+)*$/;
const USUAL_URL = /^https?:\/\/[\w.-]+(?:\/[\w.~&+=/?-]*)?$/;

function isHostname(text: string): boolean {
  return text.length <= 253 && HOSTNAME.test(text);
}

function isIpv6(text: string): boolean {
  if (text.length > 45) return false;
  const tail = text.lastIndexOf(":") + 1;
  const halves = (IPV4.test(text.slice(tail)) ? `${text.slice(0, tail)}0:0` : text).split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const isWhole = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isWhole && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

/** RFC 5321's mailbox, within that RFC's lengths. */
function isEmail(text: string): boolean {
  if (text.length <= 64 && USUAL_EMAIL.test(text)) return true;
  const at = text.lastIndexOf("@");
  if (at < 1 || at > 64 || text.length > 254 || !LOCAL_PART.test(text.slice(0, at))) return false;
  if (text[at + 1] !== "[") return HOSTNAME.test(text.slice(at + 1));
  const address = text.slice(at + 2, -1);
  return text.endsWith("]") && (/^IPv6:/i.test(address) ? isIpv6(address.slice(5)) : IPV4.test(address));
}

function isUri(text: string): boolean {
  if (USUAL_URL.test(text)) return true;
  const parts = URI.exec(text);
  const host = parts && AUTHORITY.exec(parts[1] ?? "");
  return host !== null && (host[1] === undefined || isIpv6(host[1])) && !/%(?![\da-f]{2})/i.test(text);
}

function isDate(text: string): boolean {
  if (!/^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/.test(text)) return false;
  // The calendar repeats every 400 years, and `Date` takes years below 100 for others.
  const day = 10 * text.charCodeAt(8) + text.charCodeAt(9) - 11 * 48;
  return day < 29 || day <= new Date(Date.UTC(+text.slice(0, 4) + 400, +text.slice(5, 7), 0)).getUTCDate();
}

function isTime(text: string): boolean {
  const parts = /^([01]\d|2[0-3]):([0-5]\d):(?:[0-5]\d|(60))(?:\.\d+)?(?:z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i.exec(
    text,
  );
  if (parts?.[3] === undefined) return parts !== null;
  // A leap second ends a day of UTC.
  const offset = (parts[4] === "-" ? -1 : 1) * (60 * +(parts[5] ?? 0) + +(parts[6] ?? 0));
  return (60 * +parts[1] + +parts[2] - offset + 1) % 1440 === 0;
}

function isDateTime(text: string): boolean {
  return (text[10] === "T" || text[10] === "t") && isDate(text.slice(0, 10)) && isTime(text.slice(11));
}

const isUuid = (text: string): boolean => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);

function format(name: string, usual: number, expected: string, test: (text: string) => boolean): StringFormat {
  return { name, expected, test, usual };
}

/** By JSON Schema's name. */
export const STRING_FORMATS = {
  email: format("email", Format.email, "an email address", isEmail),
  uuid: format("uuid", Format.uuid, "a UUID", isUuid),
  uri: format("uri", Format.uri, "an absolute URL", isUri),
  hostname: format("hostname", Format.hostname, "a host name", isHostname),
  ipv4: format("ipv4", Format.ipv4, "an IPv4 address", (text) => IPV4.test(text)),
  ipv6: format("ipv6", Format.ipv6, "an IPv6 address", isIpv6),
  date: format("date", Format.date, "a date such as 2001-02-03", isDate),
  time: format("time", Format.time, "a time such as 04:05:06Z", isTime),
  "date-time": format("date-time", Format.dateTime, "a time such as 2001-02-03T04:05:06Z", isDateTime),
  duration: format("duration", Format.duration, "a duration such as P1DT2H", (text) => DURATION.test(text)),
} as const;

/** Java and Temporal leave out any unit, and write signs and fractions of a second, none of which RFC 3339 allows. */
export const ISO_DURATION: StringFormat = {
  ...STRING_FORMATS.duration,
  test: (text) =>
    /^-?P(?!$)(?:-?\d+Y)?(?:-?\d+M)?(?:-?\d+W)?(?:-?\d+D)?(?:T(?!$)(?:-?\d+H)?(?:-?\d+M)?(?:-?\d+(?:\.\d+)?S)?)?$/.test(
      text,
    ),
};
