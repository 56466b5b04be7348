// Random types, each with its model.

import { inspect } from "node:util";
import { type NumberType, type Type, t } from "zigjson";
import { attempt, itemsOf, loosened, type Model, membersOf, readWinners, refuse, type Verdict } from "./model.ts";
import { ruledScalarModel, withSize } from "./rules.ts";
import { integerOf, numberModel, scalarModel } from "./scalars.ts";
import { discriminatedModel, structModel, taggedModel } from "./structs.ts";
import type { Texts } from "./texts.ts";

type Maker = (texts: Texts, inner: () => Model) => Model;

function listOf(texts: Texts, element: Model, type: Type, name: string, finish: (items: never[]) => unknown): Model {
  return {
    type,
    name: `t.${name}(${element.name})`,
    read: (node, options) =>
      finish(itemsOf(loosened(node, options, "array", "null")).map((item) => element.read(item, options) as never)),
    sample: (depth) =>
      texts.random.chance(0.02)
        ? "null"
        : texts.array(texts.random.list(depth > 0 ? 4 : 0, () => element.sample(depth - 1))),
  };
}

const arrayModel: Maker = (texts, inner) => {
  const element = inner();
  if (texts.random.chance(0.1)) return listOf(texts, element, t.set(element.type), "set", (items) => new Set(items));
  return listOf(texts, element, t.array(element.type), "array", (items) => items);
};

const TYPED_ARRAYS = { i8: Int8Array, u32: Uint32Array, i64: BigInt64Array, f32: Float32Array, f64: Float64Array };

const typedArrayModel: Maker = (texts) => {
  const format = texts.random.pick(Object.keys(TYPED_ARRAYS) as (keyof typeof TYPED_ARRAYS)[]);
  const element = numberModel(texts, format, false);
  const type = t.typedArray(element.type as NumberType<number, "i8">);
  return listOf(texts, element, type, "typedArray", (items) => new TYPED_ARRAYS[format](items));
};

const tupleModel: Maker = (texts, inner) => {
  const { random } = texts;
  const elements = random.list(3, inner);
  const fewest = random.chance(0.3) ? random.below(elements.length + 1) : elements.length;
  const rest = random.chance(0.3) ? inner() : undefined;
  const types = elements.map(({ type }, at) => (at < fewest ? type : t.optional(type)));
  return {
    type: rest ? t.tuple(types, { rest: rest.type }) : t.tuple(types),
    name: `t.tuple([${elements.map(({ name }, at) => (at < fewest ? name : `t.optional(${name})`))}], { rest: ${rest?.name} })`,
    read: (node, options) =>
      itemsOf(node).length >= fewest && (rest || itemsOf(node).length <= elements.length)
        ? itemsOf(node).map((item, at) => (elements[at] ?? rest).read(item, options))
        : refuse(),
    sample(depth) {
      const present = [...elements, ...(rest && depth > 0 ? [rest, rest] : [])];
      const length = fewest + random.below(present.length - fewest + 1);
      return texts.array(present.slice(0, length).map((element) => element.sample(depth - 1)));
    },
  };
};

const SHORT_KEY = t.check(t.string, { maxLength: 3 });

const dictionaryModel: Maker = (texts, inner) => {
  const value = inner();
  const kind = texts.random.pick(["map", "keyed", "record", "record"] as const);
  const isMap = kind === "map";
  const keyOf = (key: string) => (isMap ? integerOf(key, -(2n ** 63n), 2n ** 63n - 1n) : key);
  const keys = (most: number) => (isMap ? texts.random.list(most, () => texts.integer()) : texts.keys(most));
  return {
    type: isMap
      ? t.map(t.i64, value.type)
      : kind === "keyed"
        ? t.record(value.type, { keys: SHORT_KEY })
        : t.record(value.type),
    name: `${isMap ? "t.map(t.i64, " : "t.record("}${value.name}${kind === "keyed" ? ", { keys: SHORT_KEY }" : ""})`,
    read(node, options) {
      const members = membersOf(loosened(node, options, "object", "null", "array"));
      const entries = readWinners(
        members.map(([key, member]) => [keyOf(key), () => value.read(member, options)] as const),
        options,
      );
      if (kind === "keyed" && members.some(([key]) => [...key].length > 3)) refuse("check");
      return isMap ? entries : Object.fromEntries(entries);
    },
    sample: (depth) =>
      texts.random.chance(0.03)
        ? texts.random.pick(["null", "[]", "[ ]"])
        : texts.object(
            keys(depth > 0 ? texts.random.pick([2, 2, 12]) : 0).map((key) => [key, value.sample(depth - 2)]),
          ),
  };
};

const sourceModel: Maker = (_, inner) => {
  const model = inner();
  return {
    type: t.withSource(model.type),
    name: `t.withSource(${model.name})`,
    read: (node, options) => (options.jsonc ? refuse("open") : { value: model.read(node, options), source: node.raw }),
    sample: model.sample,
  };
};

const nullableModel: Maker = (texts, inner) => {
  const model = inner();
  return {
    type: t.nullable(model.type),
    name: `t.nullable(${model.name})`,
    read: (node, options) => (node.kind === "null" ? null : model.read(node, options)),
    sample: (depth) => (texts.random.chance(0.3) ? "null" : model.sample(depth)),
  };
};

/** A test that any value can fail, and one in five does. */
const passes = (value: unknown): boolean => inspect(value, { depth: 1 }).length % 5 !== 0;

const checkModel: Maker = (_, inner) => {
  const model = inner();
  return {
    type: t.check(model.type, { test: passes }),
    name: `t.check(${model.name}, { test: passes })`,
    read(node, options) {
      const value = model.read(node, options);
      return passes(value) ? value : refuse("check");
    },
    sample: model.sample,
  };
};

const customModel: Maker = (_, inner) => {
  const model = inner();
  const box = (value: unknown) => ({ boxed: passes(value) ? value : refuse("check") });
  return {
    type: t.custom(model.type, { parse: box, stringify: ({ boxed }) => boxed }),
    name: `t.custom(${model.name}, { parse: box })`,
    read: (node, options) => box(model.read(node, options)),
    sample: model.sample,
  };
};

const unionModel: Maker = (texts, inner) => {
  // Arms of one kind are rivals, which is what makes a union backtrack.
  const rival = texts.random.pick([arrayModel, structModel, tupleModel, checkModel, customModel, undefined]);
  const arms = [0, 1, ...texts.random.list(1, Number)].map(() => rival?.(texts, inner) ?? inner());
  return {
    type: t.union(arms.map(({ type }) => type)),
    name: `t.union([${arms.map(({ name }) => name)}])`,
    read(node, options) {
      // Which arms may take it for an empty container depends on the kinds of value that the others read.
      if (loosened(node, options, "object", "null", "array") !== node) refuse("open");
      let verdict: Verdict = "mismatch";
      for (const arm of arms) {
        const outcome = attempt(() => arm.read(node, options));
        if (typeof outcome !== "string") return outcome.value;
        if (outcome === "open") refuse("open");
        if (outcome !== "mismatch") verdict = outcome;
      }
      return refuse(verdict);
    },
    sample: (depth) => texts.random.pick(arms).sample(depth),
  };
};

const sizedModel: Maker = (texts, inner) =>
  withSize(texts, texts.random.pick([arrayModel, dictionaryModel])(texts, inner));

function leafModel(texts: Texts): Model {
  return texts.random.chance(0.3) ? ruledScalarModel(texts) : scalarModel(texts);
}

const CONTAINERS = [arrayModel, tupleModel, dictionaryModel, structModel, structModel, discriminatedModel, taggedModel];
const MAKERS = [
  ...CONTAINERS,
  typedArrayModel,
  sizedModel,
  sourceModel,
  nullableModel,
  checkModel,
  customModel,
  unionModel,
  unionModel,
];

/** `Self` stands only within containers, and may be `null`, so that samples end. */
function recursiveModel(texts: Texts): Model {
  const { random } = texts;
  const self: Model = {
    type: t.nullable(t.recursive(() => body.type)),
    name: "t.nullable(Self)",
    read: (node, options) => (node.kind === "null" ? null : body.read(node, options)),
    sample: (depth) => (depth <= -2 || random.chance(0.3) ? "null" : body.sample(depth)),
  };
  const container = () => random.pick(CONTAINERS)(texts, () => (random.chance(0.4) ? self : leafModel(texts)));
  const body: Model = random.chance(0.5) ? unionModel(texts, container) : container();
  return { ...body, name: `(Self = ${body.name})` };
}

export function randomModel(texts: Texts, depth: number): Model {
  if (depth === 0 || texts.random.chance(0.15)) return leafModel(texts);
  if (texts.random.chance(0.07)) return recursiveModel(texts);
  return texts.random.pick(MAKERS)(texts, () => randomModel(texts, depth - 1));
}
