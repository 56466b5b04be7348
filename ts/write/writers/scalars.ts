import { CLOSE_BRACE, OPEN_BRACE } from "../../base/ascii.ts";
import { listAlternatives } from "../../base/errors/printable.ts";
import type { EnumDefinition, Primitive } from "../../definitions/definition.ts";
import { spellPrimitive } from "../../definitions/fields.ts";
import { describePrimitive } from "../../definitions/kinds.ts";
import { writeBase64 } from "../bytes/base64.ts";
import { FALS_WORD, NULL_WORD, TRUE_WORD } from "../bytes/characters.ts";
import { encodeJson } from "../bytes/strings.ts";
import {
  FIRST_TIME,
  isBytes,
  isDate,
  isWritableDate,
  LARGEST_OFFSET,
  LAST_TIME,
  spellingsOf,
} from "../encode/scalars.ts";
import type { Output, Writer } from "../output.ts";
import { isQuoted } from "./numbers.ts";

export function writeBool(out: Output, value: unknown): boolean {
  if (value === true) out.word(TRUE_WORD, 4);
  else if (value !== false) return out.mismatch("true or false", value);
  else {
    out.word(FALS_WORD, 4);
    out.byte(0x65);
  }
  return true;
}

export function writeNull(out: Output, value: unknown): boolean {
  if (value !== null) return out.mismatch("null", value);
  out.word(NULL_WORD, 4);
  return true;
}

export function nullableWriter(write: Writer): Writer {
  return (out, value) => (value === null ? writeNull(out, value) : write(out, value));
}

export function writeVoid(out: Output, value: unknown): boolean {
  if (value !== undefined) return out.mismatch("undefined", value);
  if (!out.enter(undefined)) return false;
  out.depth--;
  out.word(OPEN_BRACE | (CLOSE_BRACE << 8), 2);
  return true;
}

export function writeText(out: Output, value: unknown): boolean {
  if (typeof value !== "string") return out.mismatch("a string", value);
  out.string(value);
  return true;
}

export function writeBytes(out: Output, value: unknown): boolean {
  if (!isBytes(value)) return out.mismatch("a Uint8Array", value);
  writeBase64(out, value);
  return true;
}

export function writeDate(out: Output, value: unknown): boolean {
  if (!isDate(value)) return out.mismatch("a Date", value);
  if (!isWritableDate(value)) return out.mismatch("a valid Date in the years 0 to 9999", value);
  const time = value.getTime();
  out.ascii(`"${time >= FIRST_TIME && time <= LAST_TIME ? value.toISOString() : withOffset(time)}"`);
  return true;
}

const HOUR = 3_600_000;

/** .NET's last day, in a zone west of Greenwich, is in the year 10000 in UTC. The nearest offset brings it back. */
function withOffset(time: number): string {
  const isLate = time > LAST_TIME;
  const excess = isLate ? time - LAST_TIME : FIRST_TIME - time;
  const offset = Math.min(Math.ceil(excess / HOUR) * HOUR, LARGEST_OFFSET);
  const local = new Date(isLate ? time - offset : time + offset).toISOString();
  return local.slice(0, -1) + (isLate ? "-" : "+") + new Date(offset).toISOString().slice(11, 16);
}

export function enumWriter(type: EnumDefinition): Writer {
  const spellings = new Map(
    Array.from(spellingsOf(type), ([value, json]) => [value, encodeJson(spellPrimitive(json))]),
  );
  const expected = listAlternatives([...spellings.keys()].map((value) => describePrimitive(value as Primitive)));
  const isQuotedBool = isQuoted(type);
  return (out, value) => {
    const spelling = spellings.get(value);
    if (spelling === undefined) return out.mismatch(expected, value);
    if (isQuotedBool && out.omitsQuotes) return writeBool(out, value);
    out.append(spelling);
    return true;
  };
}
