// JSON Schema's formats. Each test takes linear time: a pattern that could backtrack sees only text of a bounded length.

import { quote } from "../base/errors/printable.ts";
import { Format } from "../base/generated/abi.ts";

export interface StringFormat {
  /** The format's name in JSON Schema. */
  readonly name: string;
  readonly expected: string;
  test(text: string): boolean;
  /** The core's number for this format. The core passes the usual spellings itself, and leaves the rest to `test`. */
  readonly usual?: number;
  /** Gives the developer advice about a text that fails the test. */
  advise?(text: string): string | undefined;
  /** An exported schema gets this pattern, if JSON Schema has no such format. */
  readonly pattern?: RegExp;
}

const LABEL = "[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?";
const LABELS = /* @__PURE__ */ new RegExp(`^${LABEL}(?:\\.${LABEL})*$`, "i");
const LOCAL_PART = /^(?:[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*|"(?:[ !#-[\]-~]|\\[ -~])*")$/;
const DOTTED = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;
const URI_PARTS =
  /^[a-z][a-z\d+.-]*:(?:\/\/([^/?#]*)(?![^/?#])|(?!\/\/))[\w.~!$&'()*+,;=:@%/?-]*(?:#[\w.~!$&'()*+,;=:@%/?-]*)?$/i;
const AUTHORITY =
  /^(?:[\w.~!$&'()*+,;=:%-]*@)?(?:\[(?:v[\da-f]+\.[\w.~!$&'()*+,;=:-]+|([^\]]*))\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/i;

// The usual spellings, which one match settles.
const USUAL_EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@[a-z\d]+(?:[.-][a-z\d]+)*$/;
const USUAL_URL = /^https?:\/\/[\w.-]+(?:\/[\w.~&+=/?-]*)?$/;
/** Every day but the leap day. */
const DAY = "\\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)";
const USUAL_DATE = /* @__PURE__ */ new RegExp(`^${DAY}$`);
const USUAL_DATE_TIME = /* @__PURE__ */ new RegExp(`^${DAY}T(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?Z$`);

function isIpv4(text: string): boolean {
  return DOTTED.test(text);
}

function isHostname(text: string): boolean {
  return text.length <= 253 && LABELS.test(text);
}

function isIpv6(text: string): boolean {
  if (text.length > 45) return false;
  const tail = text.lastIndexOf(":") + 1;
  const halves = (isIpv4(text.slice(tail)) ? `${text.slice(0, tail)}0:0` : text).split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const isWhole = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isWhole && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

/** RFC 5321's mailbox, within that RFC's lengths. */
function isEmail(text: string): boolean {
  if (text.length <= 64 && USUAL_EMAIL.test(text)) return true;
  const at = text.lastIndexOf("@");
  if (at < 1 || at > 64 || text.length > 254 || !LOCAL_PART.test(text.slice(0, at))) return false;
  if (text[at + 1] !== "[") return LABELS.test(text.slice(at + 1));
  const address = text.slice(at + 2, -1);
  return text.endsWith("]") && (/^IPv6:/i.test(address) ? isIpv6(address.slice(5)) : isIpv4(address));
}

function isUri(text: string): boolean {
  if (USUAL_URL.test(text)) return true;
  const parts = URI_PARTS.exec(text);
  const host = parts && AUTHORITY.exec(parts[1] ?? "");
  return host !== null && (host[1] === undefined || isIpv6(host[1])) && !/%(?![\da-f]{2})/i.test(text);
}

function isDate(text: string): boolean {
  if (USUAL_DATE.test(text)) return true;
  const year = Number(text.slice(0, 4));
  return /^\d{4}-02-29$/.test(text) && year % (year % 100 === 0 ? 400 : 4) === 0;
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
  if (USUAL_DATE_TIME.test(text)) return true;
  return (text[10] === "T" || text[10] === "t") && isDate(text.slice(0, 10)) && isTime(text.slice(11));
}

const isUuid = (text: string): boolean => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);

function format(name: string, usual: number, expected: string, test: (text: string) => boolean): StringFormat {
  return { name, expected, test, usual };
}

export const EMAIL = /* @__PURE__ */ format("email", Format.email, "an email address", isEmail);
export const UUID = /* @__PURE__ */ format("uuid", Format.uuid, "a UUID", isUuid);
export const HOSTNAME = /* @__PURE__ */ format("hostname", Format.hostname, "a host name", isHostname);
export const IPV4 = /* @__PURE__ */ format("ipv4", Format.ipv4, "an IPv4 address", isIpv4);
export const IPV6 = /* @__PURE__ */ format("ipv6", Format.ipv6, "an IPv6 address", isIpv6);
export const DATE = /* @__PURE__ */ format("date", Format.date, "a date such as 2001-02-03", isDate);
export const TIME = /* @__PURE__ */ format("time", Format.time, "a time such as 04:05:06Z", isTime);
export const DATE_TIME = /* @__PURE__ */ format(
  "date-time",
  Format.dateTime,
  "a time such as 2001-02-03T04:05:06Z",
  isDateTime,
);
export const DURATION_PATTERN =
  /^P(?!$)(?:\d+W|(?:\d+Y(?:\d+M(?:\d+D)?)?|\d+M(?:\d+D)?|\d+D)?(?:T(?:\d+H(?:\d+M(?:\d+S)?)?|\d+M(?:\d+S)?|\d+S))?)$/;
export const DURATION = /* @__PURE__ */ duration((text) => DURATION_PATTERN.test(text));

export const URI: StringFormat = {
  name: "uri",
  expected: "an absolute URL",
  test: isUri,
  usual: Format.uri,
  advise(text) {
    const [stray] =
      /[^\w.~!$&'()*+,;=:@%/?#-]|%(?![\da-f]{2})/iu.exec(text.replace(/^\w+:\/\/\[[\da-f:.]+\]/i, "")) ?? [];
    return stray && `RFC 3986 does not allow ${quote(stray)} there. t.webUrl reads URLs as browsers do`;
  },
};

// biome-ignore lint/suspicious/noControlCharactersInRegex: it refuses them
const WEB_URL_START = /^[Hh][Tt][Tt][Pp][Ss]?:\/\/[^\s\x00-\x1f\x7f-\x9f]+$/;

export const WEB_URL: StringFormat = {
  name: "webUrl",
  expected: "an http or https URL",
  pattern: WEB_URL_START,
  test(text) {
    try {
      // Not `URL.canParse`, which in Node 20 refuses Latin-1 hosts once it is optimised.
      return WEB_URL_START.test(text) && new URL(text).host !== "";
    } catch {
      return false;
    }
  },
};

function duration(test: (text: string) => boolean): StringFormat {
  return format("duration", Format.duration, "a duration such as P1DT2H", test);
}

/** Java and Temporal leave out any unit, and write signs and fractions of a second, none of which RFC 3339 allows. */
export const ISO_DURATION = /* @__PURE__ */ duration((text) =>
  /^-?P(?!$)(?:-?\d+Y)?(?:-?\d+M)?(?:-?\d+W)?(?:-?\d+D)?(?:T(?!$)(?:-?\d+H)?(?:-?\d+M)?(?:-?\d+(?:\.\d+)?S)?)?$/.test(
    text,
  ),
);
