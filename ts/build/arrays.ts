import { canGenerate } from "../codegen/generate.ts";
import { type FixedWidthFormat, TYPED_ARRAYS } from "../types/definition.ts";
import { buildInteger } from "./scalars.ts";
import { BuilderSource, type Recipe } from "./source.ts";
import type { Build, Builder } from "./state.ts";

/** Asked for more elements than this at once, V8 makes a slow array. Grown to them, it stays fast. */
const MAX_PREALLOCATED = 2 ** 25;
/** Up to this length an array is a literal: one allocation, with the right kind of elements from the start. */
const MAX_LITERAL = 3;

export function newArray<T>(length: number): T[] {
  return new Array(length <= MAX_PREALLOCATED ? length : 0);
}

export function arrayBuilder(element: Recipe): Builder {
  if (!canGenerate()) {
    const buildElement = element.build;
    return (build, at) => buildElements(build, build.words[at], build.words[at + 1], buildElement);
  }
  const source = new BuilderSource();
  const longest = element.inline === undefined ? 1 : MAX_LITERAL;
  const literals = Array.from(
    { length: longest + 1 },
    (_, length) => `if (length === ${length}) return ${listOf(source, new Array(length).fill(element))};`,
  );
  return source.compile(`const first = words[at], length = words[at + 1];
${literals.join("\n")}
const array = new Array(length <= ${MAX_PREALLOCATED} ? length : 0);
for (let index = 0, slot = first; index < length; index++, slot += 2) array[index] = ${source.read(element, "slot")};
return array;`);
}

function listOf(source: BuilderSource, elements: readonly Recipe[]): string {
  return `[${elements.map((element, index) => source.read(element, `first + ${2 * index}`)).join(", ")}]`;
}

export function buildElements(build: Build, first: number, length: number, buildElement: Builder): unknown[] {
  if (length === 0) return [];
  if (length === 1) return [buildElement(build, first)];
  const array = newArray(length);
  for (let index = 0; index < length; index++) array[index] = buildElement(build, first + 2 * index);
  return array;
}

/** Apart from `buildElements`, whose arrays would box each number. */
export function buildFloats({ floats }: Build, firstWord: number, length: number): number[] {
  const first = firstWord >> 1;
  if (length === 0) return [];
  if (length === 2) return [floats[first], floats[first + 1]];
  if (length === 3) return [floats[first], floats[first + 1], floats[first + 2]];
  const array = new Array<number>(length <= MAX_PREALLOCATED ? length : 0);
  for (let index = 0; index < length; index++) array[index] = floats[first + index];
  return array;
}

export function tupleBuilder(elements: readonly Recipe[]): Builder {
  if (!canGenerate())
    return (build, at) => elements.map((element, index) => element.build(build, build.words[at] + 2 * index));
  const source = new BuilderSource();
  return source.compile(`const first = words[at];\nreturn ${listOf(source, elements)};`);
}

export function typedArrayBuilder(format: FixedWidthFormat): Builder {
  return (build, at) => gatherNumbers(format, build, build.words[at], build.words[at + 1]);
}

function gatherNumbers(format: FixedWidthFormat, build: Build, first: number, length: number): ArrayBufferView {
  const [start, end] = [first >> 1, (first >> 1) + length];
  if (format === "f64") return build.floats.slice(start, end);
  if (format === "f32") return new Float32Array(build.floats.subarray(start, end));
  if (format === "i64") return build.views.signedLongs.slice(start, end);
  if (format === "u64") return build.views.unsignedLongs.slice(start, end);
  const array = new TYPED_ARRAYS[format](length);
  for (let index = 0; index < length; index++) array[index] = buildInteger(build, first + 2 * index);
  return array;
}
