// The values of `format` that the option `formats` enforces.

import { format as others } from "@cfworker/json-schema";
import {
  DATE,
  DATE_TIME,
  DURATION,
  EMAIL,
  HOSTNAME,
  IPV4,
  IPV6,
  type StringFormat,
  TIME,
  URI,
  UUID,
} from "../../../definitions/string-formats.ts";
import { compilePattern } from "./patterns.ts";

function isPattern(text: string): boolean {
  try {
    return compilePattern(text) !== undefined;
  } catch {
    return false;
  }
}

/** A relative reference is a URI without its scheme, unless it would then seem to have one. */
function isUriReference(text: string): boolean {
  return URI.test(/^[^/?#]*:/.test(text) ? text : `x:${text}`);
}

const TESTS: Readonly<Record<string, (text: string) => boolean>> = {
  regex: isPattern,
  "uri-reference": isUriReference,
};

const OWN = [EMAIL, UUID, URI, HOSTNAME, IPV4, IPV6, DATE, TIME, DATE_TIME, DURATION];

/** The standard's formats that `t` has no type for. */
const EXPECTED = new Map([
  ["uri-reference", "a URL, which may be relative"],
  ["uri-template", "a URL template"],
  ["json-pointer", "a JSON Pointer"],
  ["relative-json-pointer", "a relative JSON Pointer"],
  ["regex", "a regular expression"],
]);

export function formatNamed(name: string): StringFormat | undefined {
  const own = OWN.find((format) => format.name === name);
  if (own !== undefined) return own;
  const expected = EXPECTED.get(name);
  return expected === undefined ? undefined : { name, expected, test: TESTS[name] ?? others[name] };
}
