// The code that is generated for a shape.

import { generate, literal } from "../../base/dynamic-code.ts";
import { PIECE_SHIFT, Tag } from "../../base/generated/abi.ts";
import { UNIT_MASK } from "./scalars.ts";
import type { Build, BuildValue, Make } from "./state.ts";

type Keys = readonly (string | number)[];

/** Takes a value for each key. */
export type Literal = (...values: unknown[]) => object;

export function compileLiteral(keys: Keys): Literal {
  return generate(`(${keys.map((_, index) => `value${index}`)}) => { ${returningObject(keys)} }`, new Map());
}

/** Statements that make the object from `value0`, `value1` and so on. */
function returningObject(keys: Keys): string {
  let [members, stores] = ["", ""];
  for (const [index, key] of keys.entries()) {
    // V8 leaves its compiled code to define an index in a literal, but not to overwrite one.
    if (typeof key === "number") stores += `object[${key}] = value${index};`;
    // In a literal, only a computed `__proto__` is an ordinary key.
    const name = key === "__proto__" ? `[${literal(key)}]` : literal(String(key));
    members += `${name}: ${typeof key === "number" ? "null" : `value${index}`},`;
  }
  return `const object = { ${members} }; ${stores} return object;`;
}

/**
 * Reads the slots and makes the object. That beats the shared loop only once the engine has optimised it, and only
 * while there are few such functions. It gives `undefined`, before it has built anything, if a value is not of the kind
 * that its key has always had.
 */
export type Fused = (build: Build, record: number) => object | undefined;

/** What fused code calls for the values that it does not make itself. */
export interface Callees {
  readonly buildValue: BuildValue;
  readonly buildArray: Make;
}

/** For one kind of value: what is 0 or false for a tag of that kind, and the value. Both are in terms of `$low`, `$tag` and `$at`. */
const KINDS: readonly (readonly [test: string, value: string])[] = [
  [
    `($tag & ${~UNIT_MASK}) ^ ${Tag.string}`,
    `pieces[$low >>> ${PIECE_SHIFT}].substring($low & ${UNIT_MASK}, $tag & ${UNIT_MASK})`,
  ],
  [`$tag ^ ${Tag.int}`, "$low"],
  [`$tag ^ ${Tag.null}`, "null"],
  [`($tag | 1) ^ ${Tag.false}`, `$tag === ${Tag.true}`],
  [`$tag ^ ${Tag.array}`, "$low === 0 ? [] : buildArray(build, $low)"],
  [`$tag ^ ${Tag.constant}`, "build.constants[$low]"],
  [`$tag >>> 0 > ${Tag.floor >>> 0}`, "build.floats[($at) >> 1]"],
];

const MIXED = KINDS.length;

function kindOf(tag: number): number {
  if ((tag & ~UNIT_MASK) === Tag.string) return 0;
  if (tag === Tag.array) return 4;
  if (tag === Tag.constant) return 5;
  if (tag >= 0 || tag <= Tag.floor) return 6;
  return tag === Tag.int ? 1 : tag === Tag.null ? 2 : tag === Tag.true || tag === Tag.false ? 3 : MIXED;
}

/** Widens `kinds`, which has an element for each key, to cover the values at `record`. */
export function noteKinds(kinds: number[], size: number, { words }: Build, record: number): void {
  for (let index = 0; index < size; index++) {
    const kind = kindOf(words[record + 2 * index + 1]);
    kinds[index] = index === kinds.length || kinds[index] === kind ? kind : MIXED;
  }
}

/** With one guard for all the kinds, a surprise deoptimises the function only once. */
export function fuse(keys: Keys, kinds: readonly number[], callees: Callees): Fused {
  const tests = ["0"];
  const values = kinds.map((kind, index) => {
    const at = `record + ${2 * index}`;
    if (kind === MIXED) return `const value${index} = buildValue(build, ${at});`;
    const [test, value] = KINDS[kind].map((source) =>
      source
        .replace("$at", at)
        .replaceAll("$low", `words[${at}]`)
        .replaceAll("$tag", `words[record + ${2 * index + 1}]`),
    );
    tests.push(`(${test})`);
    return `const value${index} = ${value};`;
  });
  const source = `(build, record) => { const { words, pieces } = build;
if ((${tests.join(" | ")}) !== 0) return undefined;
${values.join("\n")}
${returningObject(keys)} }`;
  return generate(source, new Map(Object.entries(callees)));
}
