import { STRING } from "../definitions/definition.ts";
import { CHECK_KIND } from "../definitions/kinds-in-use.ts";
import {
  DATE,
  DATE_TIME,
  EMAIL,
  HOSTNAME,
  IPV4,
  IPV6,
  ISO_DURATION,
  type StringFormat,
  TIME,
  URI,
  UUID,
  WEB_URL,
} from "../definitions/string-formats.ts";
import type { Presence, Type } from "../definitions/type.ts";
import { createType } from "./create.ts";

function formatted(format: StringFormat): Type<string, Presence, string> {
  return createType({ kind: CHECK_KIND, inner: STRING, constraints: { format } });
}

/**
 * An email address.
 *
 * @example
 * parse(t.email, '"ada@example.com"');
 */
export const email: Type<string, Presence, string> = /* @__PURE__ */ formatted(EMAIL);

/**
 * A UUID, of any version and in either case.
 *
 * @example
 * parse(t.uuid, '"2eb8aa08-aa98-11ea-b4aa-73b441d16380"');
 */
export const uuid: Type<string, Presence, string> = /* @__PURE__ */ formatted(UUID);

/**
 * An absolute URI by RFC 3986, of any scheme.
 *
 * @example
 * parse(t.url, '"https://example.com/a?b"');
 */
export const url: Type<string, Presence, string> = /* @__PURE__ */ formatted(URI);

/**
 * An `http` or `https` URL as browsers take it, unchanged. Space and control characters are refused.
 *
 * @example
 * parse(t.webUrl, '"https://example.com/wiki/Zürich?page[size]=5"');
 */
export const webUrl: Type<string, Presence, string> = /* @__PURE__ */ formatted(WEB_URL);

/**
 * A host name in ASCII.
 *
 * @example
 * parse(t.hostname, '"example.com"');
 */
export const hostname: Type<string, Presence, string> = /* @__PURE__ */ formatted(HOSTNAME);

/**
 * An IPv4 address in dotted form.
 *
 * @example
 * parse(t.ipv4, '"192.0.2.1"');
 */
export const ipv4: Type<string, Presence, string> = /* @__PURE__ */ formatted(IPV4);

/**
 * An IPv6 address.
 *
 * @example
 * parse(t.ipv6, '"2001:db8::1"');
 */
export const ipv6: Type<string, Presence, string> = /* @__PURE__ */ formatted(IPV6);

/**
 * A calendar day, as text.
 *
 * @example
 * parse(t.isoDate, '"2001-02-03"');
 */
export const isoDate: Type<string, Presence, string> = /* @__PURE__ */ formatted(DATE);

/**
 * A time of day with its offset, as text.
 *
 * @example
 * parse(t.isoTime, '"04:05:06Z"');
 */
export const isoTime: Type<string, Presence, string> = /* @__PURE__ */ formatted(TIME);

/**
 * An RFC 3339 time, as text. `t.date` gives a `Date`.
 *
 * @example
 * parse(t.isoDateTime, '"2001-02-03T04:05:06Z"');
 */
export const isoDateTime: Type<string, Presence, string> = /* @__PURE__ */ formatted(DATE_TIME);

/**
 * An ISO 8601 duration, as text.
 *
 * @example
 * parse(t.isoDuration, '"P1DT2H"');
 */
export const isoDuration: Type<string, Presence, string> = /* @__PURE__ */ formatted(ISO_DURATION);
