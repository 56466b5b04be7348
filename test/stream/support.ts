import { expect } from "vitest";
import { JsonError } from "zigjson";
import { Scanner } from "zigjson/stream";
import { seededRandom } from "../support/random.ts";

export const bytesOf = (input) => (typeof input === "string" ? new TextEncoder().encode(input) : input);

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** All that a user can see of an error. */
export function summaryOf(error) {
  if (!(error instanceof JsonError)) throw error;
  const { code, path, offset, line, column, expected, found, message } = error;
  return { code, path, offset, line, column, expected, found, message, frame: error.frame() };
}

/** What a reader gives, in order. With `goesOn`, errors that were reported stand among the records as `{ reported }`. */
export async function outcomeOf(read, type, source, { goesOn = false, ...options } = {}) {
  const records = [];
  if (goesOn) options.onError = (error) => records.push({ reported: summaryOf(error) });
  try {
    for await (const record of read(type, source, options)) records.push(record);
    return { records };
  } catch (error) {
    return { records, error: summaryOf(error) };
  }
}

export function* inPieces(input, size) {
  for (let at = 0; at < input.length; at += size) yield input.slice(at, at + size);
}

export function* atRandom(input, random, longest) {
  for (let at = 0, size = 0; at < input.length; at += size) {
    size = random.below(longest + 1);
    yield input.slice(at, at + size);
  }
}

/** Ways to split `input`: in two at each place, into single bytes or code units, and at random. */
export function* chunkings(input) {
  const random = seededRandom(input.length);
  const isShort = input.length <= 200;
  for (const whole of typeof input === "string" ? [bytesOf(input), input] : [input]) {
    for (let at = 0; isShort && at <= whole.length; at++) yield [whole.slice(0, at), whole.slice(at)];
    yield inPieces(whole, isShort ? 1 : 997);
    yield atRandom(whole, random, isShort ? 9 : 40_000);
  }
}

/** The outcome, which must be the same however the input is split. */
export async function stableOutcome(read, type, input, options) {
  const whole = await outcomeOf(read, type, input, options);
  for (const chunks of chunkings(input)) expect(await outcomeOf(read, type, chunks, options)).toEqual(whole);
  return whole;
}

export function encode(text, encoding) {
  if (encoding === "utf-8") return bytesOf(text);
  const units = encoding.startsWith("utf-16")
    ? Buffer.from(text, "utf16le")
    : Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
  if (encoding.endsWith("be")) units[encoding === "utf-16be" ? "swap16" : "swap32"]();
  return new Uint8Array(units);
}

export const ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"];

const STRINGS = [
  "",
  "a",
  "é€",
  "😀",
  '"\\',
  "\n",
  "]},",
  "/*",
  "\ufeff",
  "\udc01",
  "a longer text, of more than two vectors",
];

export function randomValue(random, depth = 3) {
  const kind = random.below(depth === 0 ? 3 : 5);
  if (kind === 0) return random.pick([true, false, null]);
  if (kind === 1) return random.pick([0, -7, 12345678, 0.25, -1.5e-9, 1e21]);
  if (kind === 2) return random.pick(STRINGS);
  if (kind === 3) return random.list(3, () => randomValue(random, depth - 1));
  return Object.fromEntries(random.list(3, () => [random.pick(STRINGS), randomValue(random, depth - 1)]));
}

/** Drops, replaces or adds a byte, or truncates the text. */
export function mutate(bytes, random) {
  const at = random.below(bytes.length);
  const copy = [...bytes];
  if (random.chance(0.2)) return bytes.slice(0, at);
  copy.splice(
    at,
    random.below(2),
    ...(random.chance(0.3) ? [] : [random.pick([...bytesOf('[]{}",:\\\n 1e.-tx/'), 0xff, 0x1e])]),
  );
  return Uint8Array.from(copy);
}

/** The tokens of a Scanner that is given a chunk whenever it asks. */
export function scan(chunks, options) {
  const scanner = new Scanner(options);
  const iterator = chunks[Symbol.iterator]();
  const tokens = [];
  try {
    for (let token = scanner.next(); token?.type !== "endOfDocument"; token = scanner.next()) {
      const step = token === undefined ? iterator.next() : undefined;
      if (step === undefined) tokens.push(token.value === undefined ? token.type : `${token.type} ${token.value}`);
      else if (step.done) scanner.endInput();
      else scanner.feedInput(step.value);
    }
    return { tokens };
  } catch (error) {
    return { tokens, error: summaryOf(error) };
  }
}
