// What must hold for one document.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import {
  type Arena,
  extractAt,
  type JsonError,
  type ParseOptions,
  parseFromSliceLeaky,
  safeParse,
  t,
  type Value,
  validate,
} from "zigjson";
import { Scanner } from "zigjson/stream";
import { type Exact, readExact } from "./exact.ts";
import { attempt, type Model, type Random } from "./model.ts";
import { anyOf } from "./scalars.ts";

export interface Trial {
  readonly input: string | Uint8Array;
  /** `undefined` if the input is not UTF-8. */
  readonly text: string | undefined;
  readonly options: ParseOptions;
}

const MALFORMED = ["SyntaxError", "UnexpectedEndOfInput", "InvalidUtf8", "TooDeep", "ValueTooLong"];

/** Equality that also sees the order of keys. */
export function assertSame(actual: unknown, expected: unknown): void {
  assert.deepEqual(actual, expected);
  const [found, wanted] = [actual, expected].map((value) => inspect(value, { depth: 4, maxStringLength: 0 }));
  assert.equal(found, wanted);
}

/** Holds a typed parse against the model, and returns what became of it. */
export function judgeType(model: Model, { input, text, options }: Trial): string {
  const { ok, value, error } = safeParse(model.type, input, options);
  if (!ok)
    assert(
      error.line > 0 && !/[\r\n]|undefined|bug in zigjson/.test(error.message),
      `Badly explained: ${error.message}`,
    );
  const exact = text === undefined ? undefined : readExact(text, options);
  if (exact === undefined) {
    assert(!ok, "Malformed input was accepted");
    assert(text === undefined || MALFORMED.includes(error.code), `Malformed input gave ${error.message}`);
    return "malformed";
  }
  assert(ok || !MALFORMED.includes(error.code), `A well-formed value gave ${error?.message}`);
  const expected = exact.hasTrail ? "mismatch" : attempt(() => model.read(exact.root, options));
  if (expected === "open") return "left open";
  assert.equal(ok, typeof expected !== "string", error?.message ?? `Accepted despite a ${expected}`);
  if (typeof expected === "string") return "refused";
  assertSame(value, expected.value);
  return "accepted";
}

/** Past 1 MiB, every buffer and pool has grown and been split into pieces many times. */
export function judgeLarge({ type }: Model, texts: readonly string[], options: ParseOptions, random: Random): void {
  const good = texts.flatMap((text) => {
    const { ok, value } = safeParse(t.tuple([type]), Buffer.from(`[${text}\n]`), options);
    return ok && !/,\s*$/.test(text) ? [{ text: `${Buffer.from(text)}`, value: value[0] }] : [];
  });
  const chosen: typeof good = [];
  // Each element is given 64 bytes at least, which bounds the memory for its records.
  const padded = ({ text }: { text: string }) => `${text.padEnd(64)}\n`;
  for (let length = 0; good.length > 0 && length <= 1 << 20; length += padded(chosen[chosen.length - 1]).length) {
    chosen.push(random.pick(good));
  }
  const text = `[${chosen.map(padded)}]`;
  const { value, error } = safeParse(t.array(type), random.chance(0.5) ? text : Buffer.from(text), options);
  assert.ifError(error);
  assert.deepEqual(
    value,
    chosen.map((each) => each.value),
  );
}

interface StdJson {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  validate(length: number): number;
}

let stdJson: StdJson | undefined;

function stdAccepts(bytes: Uint8Array): boolean {
  stdJson ??= new WebAssembly.Instance(new WebAssembly.Module(readFileSync("zig-out/bin/std-json.wasm")))
    .exports as unknown as StdJson;
  const address = stdJson.reserve(bytes.length + 1);
  new Uint8Array(stdJson.memory.buffer).set(bytes, address);
  return stdJson.validate(bytes.length) !== 0;
}

/** Holds the verdict on syntax, and the untyped value, against JSON.parse and std.json. */
export function judgeSyntax({ input, text, options: { invalidUtf8, skipPrefix } }: Trial): void {
  const lenient = {
    numbers: "double",
    duplicateFieldBehavior: "useLast",
    encoding: "utf-8",
    invalidUtf8,
    skipPrefix,
  } as const;
  const isJson = validate(input, lenient);
  let expected: unknown;
  try {
    expected = JSON.parse(text?.replace(/^\ufeff/, "") ?? "");
  } catch {}
  assert.equal(isJson, expected !== undefined, "validate and JSON.parse disagree");
  assertSame(safeParse(t.any, input, lenient).value, expected);
  // std.json refuses a byte-order mark and an escaped lone surrogate.
  if (typeof input === "string" || invalidUtf8 || skipPrefix || /^\ufeff|\\ud[89a-f]/i.test(text ?? "")) return;
  assert.equal(isJson, stdAccepts(input), "validate and std.json disagree");
}

/** The decoder and std.json's scanner must each refuse what the other does, under every lenient option too. */
export function judgeScanner({ input, options }: Trial): void {
  const { jsonc, nonFiniteNumbers, allowTrailingData, invalidUtf8, skipPrefix, encoding, maxDepth } = options;
  const syntax = { jsonc, nonFiniteNumbers, allowTrailingData, invalidUtf8, skipPrefix, encoding, maxDepth };
  let scanned: JsonError | undefined;
  try {
    const scanner = new Scanner(syntax);
    scanner.feedInput(input);
    scanner.endInput();
    while (scanner.next()?.type !== "endOfDocument");
  } catch (error) {
    scanned = error as JsonError;
  }
  const { error } = safeParse(t.raw, input, syntax);
  assert.equal(scanned === undefined, error === undefined, `The decoder and the scanner disagree: ${scanned ?? error}`);
  assert.doesNotMatch(error?.message ?? "", /bug in zigjson/);
}

function childrenOf(node: Exact): (readonly [string | number, Exact])[] {
  if (node.kind === "array") return [...node.items.entries()];
  return node.kind === "object" ? [...new Map(node.members)] : [];
}

/** Takes a random way down a document, by lazy steps and by `extractAt`. */
export function judgeLazyWalk(
  { input, text, options: { invalidUtf8, skipPrefix } }: Trial,
  arena: Arena,
  random: Random,
): void {
  const options = { numbers: "double", duplicateFieldBehavior: "useLast", invalidUtf8, skipPrefix } as const;
  const exact = text === undefined ? undefined : readExact(text, options);
  if (exact === undefined || exact.hasTrail) return;
  let value: Value = parseFromSliceLeaky(t.value, arena, input, options);
  let node = exact.root;
  const path: (string | number)[] = [];
  for (let children = childrenOf(node); children.length > 0 && random.chance(0.8); children = childrenOf(node)) {
    assert.equal(value.length, children.length);
    const [step, child] = random.pick(children);
    value = typeof step === "number" ? value.index(step) : value.get(step);
    node = child;
    path.push(step);
  }
  assert.equal(value.raw(), node.raw);
  assertSame(value.unpack(t.any, options), anyOf(node, options));
  assert.equal(extractAt(t.raw, input, path, options), node.raw);
}
