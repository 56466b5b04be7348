// Models of the rules and formats, which the core judges wherever it can.

import { inspect } from "node:util";
import { type Type, t } from "zigjson";
import { nearSpelling, SPELLINGS } from "../../test/support/spellings.ts";
import { definitionOf } from "../../ts/definitions/definition-of.ts";
import { type Model, refuse, stringOf } from "./model.ts";
import { type Format, numberModel } from "./scalars.ts";
import type { Texts } from "./texts.ts";

function checked(model: Model, rules: object, keeps: (value: never) => boolean): Model {
  return {
    type: t.check(model.type as Type<never>, rules),
    name: `t.check(${model.name}, ${inspect(rules)})`,
    read(node, options) {
      const value = model.read(node, options);
      return value === null || keeps(value as never) ? value : refuse("check");
    },
    sample: model.sample,
  };
}

function withLength({ random }: Texts, model: Model, lengthOf: (value: never) => number): Model {
  const [minLength, maxLength] = [random.pick([0, 0, 1, 2]), random.pick([2, 3, 10, 40])];
  const keeps = (value: never) => lengthOf(value) >= minLength && lengthOf(value) <= maxLength;
  return checked(model, { minLength, maxLength }, keeps);
}

/** `model` reads an array, a set, a record or a map. */
export function withSize(texts: Texts, model: Model): Model {
  return withLength(
    texts,
    model,
    (value: object) => ("size" in value ? [...(value as Set<unknown>)] : Object.keys(value)).length,
  );
}

function stringModel(texts: Texts): Model {
  const { random } = texts;
  const plain: Model = { type: t.string, name: "t.string", read: stringOf, sample: () => texts.string() };
  if (random.chance(0.4)) return withLength(texts, plain, (text: string) => [...text].length);
  if (random.chance(0.2)) return checked(plain, { pattern: /^[^b]*$/ }, (text: string) => !text.includes("b"));
  const rule = random.pick(["startsWith", "endsWith", "includes"] as const);
  const part = random.pick(["a", "ab", "é", "😀", "\ud83d", "\ude00", '"', "plain text, 16 ba", ""]);
  const around = (): string => (random.chance(0.5) ? "" : JSON.parse(texts.string()));
  const sample = () => texts.quote(around() + (random.chance(0.8) ? part : "") + around());
  return checked({ ...plain, sample }, { [rule]: part }, (text: string) => text[rule](part));
}

/** The judge is the format's test in JavaScript, which the public suite judges in its turn. */
function formatModel(texts: Texts): Model {
  const name = texts.random.pick(Object.keys(SPELLINGS)) as keyof typeof SPELLINGS;
  const definition = definitionOf(t[name]);
  const format = definition.kind === "check" ? definition.constraints.format : undefined;
  return {
    type: t[name],
    name: `t.${name}`,
    read: (node) => (format?.test(stringOf(node)) ? stringOf(node) : refuse("check")),
    sample: () => texts.quote(nearSpelling(texts.random, SPELLINGS[name])),
  };
}

type Amount = number | bigint;

const BOUNDS = {
  min: (value: Amount, limit: Amount) => value >= limit,
  max: (value: Amount, limit: Amount) => value <= limit,
  gt: (value: Amount, limit: Amount) => value > limit,
  lt: (value: Amount, limit: Amount) => value < limit,
};

function boundedModel(texts: Texts): Model {
  const { random } = texts;
  const format = random.pick<Format>(["u8", "i32", "u32", "int", "i64", "u64", "bigint", "f32", "f64"]);
  const number = numberModel(texts, format, random.chance(0.2));
  if (format[0] !== "f" && random.chance(0.2)) {
    const multipleOf = random.pick([2, 3, 1024]);
    return checked(number, { multipleOf }, (value: Amount) => BigInt(value) % BigInt(multipleOf) === 0n);
  }
  const rule = random.pick(Object.keys(BOUNDS)) as keyof typeof BOUNDS;
  const limit = random.pick<Amount>([0, 1, 60, 0.1, 59.5, -1, 2 ** 31, 2 ** 53, 2n ** 53n + 1n, 2n ** 63n]);
  // The bound of an f32 is rounded as its value is.
  const judged = format === "f32" ? Math.fround(Number(limit)) : limit;
  const sample = () => (random.chance(0.3) ? String(limit) : number.sample(0));
  return checked({ ...number, sample }, { [rule]: limit }, (value: Amount) => BOUNDS[rule](value, judged));
}

export function ruledScalarModel(texts: Texts): Model {
  return texts.random.pick([stringModel, formatModel, boundedModel])(texts);
}
