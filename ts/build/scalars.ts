// Scalars, each as a function and as the same thing in source text, for generated builders to inline.

import { PIECE_SHIFT, Tag } from "../generated/abi.ts";
import type { NodeDefinition } from "../plan/nodes.ts";
import type { NumberFormat } from "../types/definition.ts";
import type { Recipe } from "./source.ts";
import type { Build } from "./state.ts";

const START_MASK = (1 << PIECE_SHIFT) - 1;

export function cutString(build: Build, low: number, end: number): string {
  return build.pieces[low >>> PIECE_SHIFT].substring(low & START_MASK, end);
}

export function inlineCut(at: string, end: string): string {
  return `pieces[words[${at}] >>> ${PIECE_SHIFT}].substring(words[${at}] & ${START_MASK}, ${end})`;
}

export function buildString(build: Build, at: number): string {
  return cutString(build, build.words[at], build.words[at + 1]);
}

export function buildInteger({ words, floats }: Build, at: number): number {
  return words[at + 1] === Tag.int ? words[at] : floats[at >> 1];
}

/** At most 4,300 of them. To work one out each time would let the six bytes of `1e4299` cost what a long document does. */
const powersOfTen: bigint[] = [];

function powerOfTen(exponent: number): bigint {
  powersOfTen[exponent] ??= 10n ** BigInt(exponent);
  return powersOfTen[exponent];
}

export function buildBigint(build: Build, at: number): bigint {
  return toBigint(buildString(build, at));
}

function toBigint(text: string): bigint {
  const mark = text.length - "e+0000".length;
  return text[mark] === "e" ? BigInt(text.slice(0, mark)) * powerOfTen(Number(text.slice(mark + 1))) : BigInt(text);
}

/** Up to this length, a loop is quicker than making a view to copy from. */
const FEW_BYTES = 64;

function buildBytes({ words }: Build, at: number): Uint8Array {
  const first = words[at];
  const length = words[at + 1];
  if (length > FEW_BYTES) return new Uint8Array(words.buffer, words.byteOffset + 4 * first, length).slice();
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) bytes[index] = words[first + (index >> 2)] >> (8 * (index & 3));
  return bytes;
}

const STRING: Recipe = { build: buildString, inline: (at) => inlineCut(at, `words[${at} + 1]`) };
const FLOAT: Recipe = { build: (build, at) => build.floats[at >> 1], inline: (at) => `floats[(${at}) >> 1]` };
const SMALL_INTEGER: Recipe = { build: (build, at) => build.words[at], inline: (at) => `words[${at}]` };
const INTEGER: Recipe = {
  build: buildInteger,
  inline: (at) => `(words[${at} + 1] === ${Tag.int} ? words[${at}] : floats[(${at}) >> 1])`,
};

function buildAnyInteger(build: Build, at: number): number | bigint {
  const tag = build.words[at + 1];
  if (tag > Tag.string || tag <= Tag.floor) return buildInteger(build, at);
  return toBigint(cutString(build, build.words[at], Tag.string - tag));
}

export const ANY_INTEGER: Recipe = {
  build: buildAnyInteger,
  inline: (at, source) =>
    `(words[${at} + 1] === ${Tag.int} ? words[${at}] : ${source.bind(buildAnyInteger)}(build, ${at}))`,
};

const NUMBERS: Partial<Record<NumberFormat, Recipe>> = {
  int: INTEGER,
  u32: INTEGER,
  f32: FLOAT,
  f64: FLOAT,
  i64: { build: (build, at) => build.views.signedLongs[at >> 1] },
  u64: { build: (build, at) => build.views.unsignedLongs[at >> 1] },
  bigint: { build: buildBigint },
  numberString: STRING,
};

const OTHERS: Partial<Record<NodeDefinition["kind"], Recipe>> = {
  null: { build: () => null, inline: () => "null" },
  void: { build: () => undefined },
  bool: { build: (build, at) => build.words[at] !== 0, inline: (at) => `words[${at}] !== 0` },
  string: STRING,
  raw: STRING,
  date: { build: (build, at) => new Date(build.floats[at >> 1]) },
  bytes: { build: buildBytes },
  value: { build: (build, at) => build.call.lazyValue(build.words[at]) },
};

export function scalarRecipe(definition: NodeDefinition): Recipe | undefined {
  if (definition.kind === "number") return NUMBERS[definition.format] ?? SMALL_INTEGER;
  if (definition.kind !== "enum") return OTHERS[definition.kind];
  const values = [...definition.members.map(({ value }) => value), definition.fallback];
  return { build: (build, at) => values[build.words[at]] };
}
