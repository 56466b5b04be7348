import { CLOSE_BRACE, OPEN_BRACE } from "../../base/ascii.ts";
import { tagOf } from "../../base/errors/describe.ts";
import { listAlternatives, quote } from "../../base/errors/printable.ts";
import type { EnumDefinition } from "../../definitions/definition.ts";
import { spellPrimitive } from "../../definitions/fields.ts";
import { writeBase64 } from "../bytes/base64.ts";
import { FALS_WORD, NULL_WORD, TRUE_WORD } from "../bytes/characters.ts";
import { encodeJson } from "../bytes/strings.ts";
import type { Output, Writer } from "../output.ts";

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

const nullables = /* @__PURE__ */ new WeakMap<Writer, Writer>();

/** Shared, so that the many fields of one type have one function between them in the processor's cache. */
export function nullableWriter(write: Writer): Writer {
  const writer = nullables.get(write) ?? ((out, value) => (value === null ? writeNull(out, value) : write(out, value)));
  nullables.set(write, writer);
  return writer;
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
  if (!(value instanceof Uint8Array) && tagOf(value) !== "Uint8Array") return out.mismatch("a Uint8Array", value);
  writeBase64(out, value as Uint8Array);
  return true;
}

export function writeDate(out: Output, value: unknown): boolean {
  if (!(value instanceof Date) && tagOf(value) !== "Date") return out.mismatch("a Date", value);
  const time = (value as Date).getTime();
  const text = time >= FIRST_TIME && time <= LAST_TIME ? (value as Date).toISOString() : withOffset(time);
  if (text === undefined) return out.mismatch("a valid Date in the years 0 to 9999", value);
  out.ascii(`"${text}"`);
  return true;
}

/** Of the years 0 to 9999, which are all that RFC 3339 has. */
const FIRST_TIME = -62_167_219_200_000;
const LAST_TIME = 253_402_300_799_999;
const MINUTE = 60_000;

/** .NET's last day, in a zone west of Greenwich, is in the year 10000 in UTC. The nearest offset brings it back. */
function withOffset(time: number): string | undefined {
  const isLate = time > LAST_TIME;
  const excess = isLate ? time - LAST_TIME : FIRST_TIME - time;
  const offset = Math.min(Math.ceil(excess / (60 * MINUTE)) * 60, 24 * 60 - 1) * MINUTE;
  if (!(excess <= offset)) return undefined;
  const local = new Date(isLate ? time - offset : time + offset).toISOString();
  return local.slice(0, -1) + (isLate ? "-" : "+") + new Date(offset).toISOString().slice(11, 16);
}

export function enumWriter({ members, fallback }: EnumDefinition): Writer {
  const spellings = new Map<unknown, Uint8Array>(
    members.map(({ value, json }) => [value, encodeJson(spellPrimitive(json))]),
  );
  // The fallback's own name reads back as the fallback, if the enum reads strings and does not list that one.
  const strings = members.map(({ json }) => json).filter((json) => typeof json === "string");
  if (fallback !== undefined && !spellings.has(fallback) && strings.length > 0 && !strings.includes(fallback)) {
    spellings.set(fallback, encodeJson(spellPrimitive(fallback)));
  }
  const expected = listAlternatives(
    [...spellings.keys()].map((value) => (typeof value === "string" ? quote(value) : String(value))),
  );
  return (out, value) => {
    const spelling = spellings.get(value);
    if (spelling === undefined) return out.mismatch(expected, value);
    out.append(spelling);
    return true;
  };
}
