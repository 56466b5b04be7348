// The values of `format` that the option `formats` enforces.

import { format as others } from "@cfworker/json-schema";
import { STRING_FORMATS, type StringFormat } from "../../../definitions/string-formats.ts";
import { compilePattern } from "./patterns.ts";

function isPattern(text: string): boolean {
  try {
    return compilePattern(text) !== undefined;
  } catch {
    return false;
  }
}

/** The standard's formats that `t` has no type for. */
const EXPECTED = new Map([
  ["uri-reference", "a URL, which may be relative"],
  ["uri-template", "a URL template"],
  ["json-pointer", "a JSON Pointer"],
  ["relative-json-pointer", "a relative JSON Pointer"],
  ["regex", "a regular expression"],
]);

export function formatNamed(name: string): StringFormat | undefined {
  if (Object.hasOwn(STRING_FORMATS, name)) return STRING_FORMATS[name as keyof typeof STRING_FORMATS];
  const expected = EXPECTED.get(name);
  return expected === undefined ? undefined : { name, expected, test: name === "regex" ? isPattern : others[name] };
}
