// Generates the code that makes objects of one shape: first an object literal, and later a fused function.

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
    // Defining an integer key in a literal is slow in V8. So the key is defined as `null`, and then overwritten.
    if (typeof key === "number") stores += `object[${key}] = value${index};`;
    // In a literal, only a computed `__proto__` is an ordinary key.
    const name = key === "__proto__" ? `[${literal(key)}]` : literal(String(key));
    members += `${name}: ${typeof key === "number" ? "null" : `value${index}`},`;
  }
  return `const object = { ${members} }; ${stores} return object;`;
}

/** A fused function's stack frame grows with its object, so objects nested deeper than this use the shared loop. */
export const MAX_FUSED_DEPTH = 16;

/** What fused code calls for the values that it does not make itself. */
export interface Callees {
  readonly buildValue: BuildValue;
  readonly buildArray: Make;
}

interface ValueKind {
  has(tag: number): boolean;
  /** Source code in terms of `$low`, `$tag` and `$at`: a test that gives 0 or false for this kind, and then the value. */
  readonly test: string;
  readonly value: string;
}

const exactly = (wanted: number, value: string): ValueKind => ({
  has: (tag) => tag === wanted,
  test: `$tag ^ ${wanted}`,
  value,
});

/** The last kind matches any tag. It is for a key whose values have been of several kinds. */
const kinds = (): ValueKind[] => [
  {
    has: (tag) => (tag & ~UNIT_MASK) === Tag.string,
    test: `($tag & ${~UNIT_MASK}) ^ ${Tag.string}`,
    value: `pieces[$low >>> ${PIECE_SHIFT}].substring($low & ${UNIT_MASK}, $tag & ${UNIT_MASK})`,
  },
  exactly(Tag.int, "$low"),
  exactly(Tag.null, "null"),
  { has: (tag) => (tag | 1) === Tag.false, test: `($tag | 1) ^ ${Tag.false}`, value: `$tag === ${Tag.true}` },
  exactly(Tag.constant, "build.constants[$low]"),
  {
    has: (tag) => tag >= 0 || tag <= Tag.floor,
    test: `$tag >>> 0 > ${Tag.floor >>> 0}`,
    value: "build.floats[($at) >> 1]",
  },
  exactly(Tag.array, "$low === 0 ? [] : buildArray(build, $low)"),
  {
    has: (tag) => tag <= Tag.node,
    test: `(${Tag.node} - $tag) >>> 0 >= ${Tag.node - Tag.floor}`,
    // Each key has its own call site, which sees one callee, so the processor predicts it and the engine may inline it.
    value: `typeof (builder = build.builderWithId(${Tag.node} - $tag)) === "function" ? builder(build, $low) : builder.make(build, $low)`,
  },
  { has: () => true, test: "0", value: "buildValue(build, $at)" },
];

const KINDS = /* @__PURE__ */ kinds();
const LAST_WORD = 2 ** 30 - 1;
const FIRST_NESTED = 6;
const MIXED = 8;

/** Widens `kinds`, which has an element for each key, to cover the values at `record`. */
export function noteKinds(kinds: number[], size: number, { words }: Build, record: number): void {
  for (let index = 0; index < size; index++) {
    const kind = KINDS.findIndex(({ has }) => has(words[record + 2 * index + 1]));
    kinds[index] = index === kinds.length || kinds[index] === kind ? kind : MIXED;
  }
}

/**
 * Generates a fused function, which both reads the slots and makes the object. It beats the shared loop only once the
 * engine has optimised it, and only while there are few of them. It first tests that each value is of the kind that its
 * key has always had. That is one test for all keys, so a surprise deoptimises the function only once.
 */
export function fuse(keys: Keys, kinds: readonly number[], callees: Callees): Make {
  const tests = ["0"];
  const values = kinds.map((kind, index) => {
    const at = `record + ${2 * index}`;
    const [test, value] = [KINDS[kind].test, KINDS[kind].value].map((source) =>
      source
        .replace("$at", at)
        .replaceAll("$low", `words[${at}]`)
        .replaceAll("$tag", `words[record + ${2 * index + 1}]`),
    );
    tests.push(`(${test})`);
    return `const value${index} = ${value};`;
  });
  if (kinds.some((kind) => kind >= FIRST_NESTED)) {
    values.unshift(
      `if (build.fusedDepth === ${MAX_FUSED_DEPTH}) return this.loop(build, record);`,
      "build.fusedDepth++;",
    );
    values.push("build.fusedDepth--;");
  }
  // The mask changes no index. It tells the engine that no sum below overflows.
  const source = `function (build, first) { const { words, pieces } = build, record = first & ${LAST_WORD}; let builder;
if ((${tests.join(" | ")}) !== 0) return this.unfuse(build, record);
${values.join("\n")}
${returningObject(keys)} }`;
  return generate(source, new Map(Object.entries(callees)));
}
