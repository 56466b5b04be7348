import { CR, LF, SPACE } from "../../base/ascii.ts";
import { Layout } from "../../base/core/layout.ts";
import { isObject, isPlainObject } from "../../base/errors/describe.ts";
import { VERBATIM } from "../../base/generated/abi.ts";
import { JsonNumber } from "../../base/json-number.ts";
import type { Value } from "../../lazy/value.ts";
import { validate } from "../../read/calls.ts";
import { encodeJson, isUnmarkedUtf8 } from "../bytes/strings.ts";
import type { Members } from "../encode/collections.ts";
import type { Output } from "../output.ts";
import { writeElements, writeEntries } from "./collections.ts";
import { writeBigint, writeF64, writeNumberString } from "./numbers.ts";
import { writeBool, writeNull, writeText } from "./scalars.ts";

export function writeAny(out: Output, value: unknown): boolean {
  if (typeof value === "string") return writeText(out, value);
  if (typeof value === "number") return writeF64(out, value);
  if (typeof value === "boolean") return writeBool(out, value);
  if (typeof value === "bigint") return writeBigint(out, value);
  if (typeof value !== "object") return out.mismatch("a JSON value", value);
  if (value === null) return writeNull(out, value);
  if (Array.isArray(value)) return writeElements(out, value, writeAny, value);
  if (isPlainObject(value)) return writeEntries(out, value as Members, writeAny, false);
  if (value instanceof JsonNumber) return writeNumberString(out, value.text);
  return out.mismatch("a JSON value", value, "Give it a type, such as t.date, t.map or t.custom");
}

export function writeRaw(out: Output, value: unknown): boolean {
  if (typeof value !== "string") return out.mismatch("JSON text", value);
  const json = encodeJson(value);
  if (!fitsHere(out, json)) return out.mismatch("well-formed JSON text, within maxDepth", value);
  const indents = out.settings.indent !== "";
  if (indents) out.byte(VERBATIM);
  out.append(out.isOneLine ? json.map((byte) => (byte === LF || byte === CR ? SPACE : byte)) : json);
  if (indents) out.byte(VERBATIM);
  return true;
}

export function writeSource(out: Output, value: unknown): boolean {
  return isObject(value) ? writeRaw(out, value.source) : out.mismatch("{ value, source }", value);
}

export function writeLazyValue(out: Output, value: unknown): boolean {
  if (!isObject(value) || typeof value.raw !== "function") return out.mismatch("a lazy Value", value);
  const lazy = value as unknown as Value;
  const json = encodeJson(lazy.raw());
  // The source of a lazy value may hold comments or NaN, and must then be written from its plain form.
  if (!fitsHere(out, json)) return writeAny(out, lazy.toJSON());
  new Layout("").of(json, (minified) => out.append(minified));
  return true;
}

function fitsHere(out: Output, json: Uint8Array): boolean {
  const { maxDepth, options } = out.settings;
  const nonFiniteNumbers = options.nonFiniteNumbers === "bare";
  return isUnmarkedUtf8(json) && validate(json, { maxDepth: maxDepth - out.depth, nonFiniteNumbers });
}
