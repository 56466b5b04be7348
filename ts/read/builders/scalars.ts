// Builds scalars from their slots.

import { PIECE_SHIFT, Tag } from "../../base/generated/abi.ts";
import { JsonNumber } from "../../base/json-number.ts";
import type { Build } from "./state.ts";

export const UNIT_MASK = (1 << PIECE_SHIFT) - 1;
const LONGEST_STRING = 2 ** 29;

export function buildString({ words, pieces }: Pick<Build, "words" | "pieces">, at: number): string {
  const low = words[at];
  if (words[at + 1] === Tag.longString) return pieces[low].substring(0, LONGEST_STRING);
  return pieces[low >>> PIECE_SHIFT].substring(low & UNIT_MASK, words[at + 1] & UNIT_MASK);
}

export function buildNumber({ words, floats }: Build, at: number): number {
  return words[at + 1] === Tag.int ? words[at] : floats[at >> 1];
}

export function buildLossless(text: string): number | JsonNumber {
  const number = Number(text);
  return String(number) === text ? number : new JsonNumber(text);
}

/** Caches up to 4,300 powers. Otherwise the six bytes of `1e4299` would cost as much as a long document each time. */
const powersOfTen: bigint[] = [];

function powerOfTen(exponent: number): bigint {
  powersOfTen[exponent] ??= 10n ** BigInt(exponent);
  return powersOfTen[exponent];
}

export function buildBigint(build: Build, at: number): bigint {
  const text = buildString(build, at);
  const mark = text.length - "e+0000".length;
  return text[mark] === "e" ? BigInt(text.slice(0, mark)) * powerOfTen(Number(text.slice(mark + 1))) : BigInt(text);
}

/** Up to this length, a loop is quicker than making a view to copy from. */
const FEW_BYTES = 64;

export function buildBytes({ words }: Build, record: number): Uint8Array {
  const first = record + 2;
  const length = words[record];
  if (length > FEW_BYTES) return new Uint8Array(words.buffer, words.byteOffset + 4 * first, length).slice();
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) bytes[index] = words[first + (index >> 2)] >> (8 * (index & 3));
  return bytes;
}
