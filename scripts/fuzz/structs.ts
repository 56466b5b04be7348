// Models of structs, and of the unions that are told apart by a key.

import { type ParseOptions, type Type, t } from "zigjson";
import type { Exact } from "./exact.ts";
import { attempt, loosened, type Model, membersOf, refuse, stringOf, withoutRepeats } from "./model.ts";
import { anyOf } from "./scalars.ts";
import type { Texts } from "./texts.ts";

interface Field {
  readonly name: string;
  readonly keys: readonly string[];
  readonly model: Model;
  readonly presence: "required" | "optional" | "default";
}

const ALIASED = "id";

/** What a call may pass as `fieldAliases`, for a type whose name has `ALIASED_FIELD` in it. */
export const CALL_ALIASES = { [ALIASED]: ["uid", "id_too"] };
export const ALIASED_FIELD = `["${ALIASED}"]: t.field(`;

interface Struct {
  readonly fields: readonly Field[];
  readonly unknownFields: "error" | "ignore" | "keep" | undefined;
}

function randomStruct(texts: Texts, inner: () => Model): Struct {
  const { random } = texts;
  const isWide = random.chance(0.02);
  const names = isWide ? Array.from({ length: 60 + random.below(10) }, (_, index) => `f${index}`) : texts.keys(5);
  const presences = random.pick<Field["presence"][]>([["required"], ["required", "optional", "default"]]);
  const shared = isWide ? tagModel(texts, "x") : undefined;
  const fields = names.map((name) => ({
    name,
    keys: random.chance(0.2) ? [name, `${name}_too`] : [name],
    model: shared ?? inner(),
    presence: random.pick(presences),
  }));
  return { fields, unknownFields: random.pick([undefined, undefined, "error", "ignore", "keep"] as const) };
}

function declare({ fields, unknownFields }: Struct): { type: Type<object>; name: string } {
  const declared = fields.map(({ name, keys, model, presence }) => {
    const settings = { aliases: keys.slice(1), ...(presence === "default" && { default: "none" }) };
    const inner = presence === "optional" ? `t.optional(${model.name})` : model.name;
    return {
      entry: [name, t.field(presence === "optional" ? t.optional(model.type) : model.type, settings)] as const,
      text: `[${JSON.stringify(name)}]: t.field(${inner}, ${JSON.stringify(settings)})`,
    };
  });
  return {
    type: t.struct(Object.fromEntries(declared.map(({ entry }) => entry)), { unknownFields }),
    name: `t.struct({${declared.map(({ text }) => text)}}, ${JSON.stringify({ unknownFields })})`,
  };
}

const folded = (key: string): string => key.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

function fieldFor(
  fields: readonly Field[],
  key: string,
  { fieldAliases, ignoreKeyCase }: ParseOptions,
): Field | undefined {
  const keysOf = ({ name, keys }: Field) =>
    name === ALIASED && fieldAliases !== undefined ? CALL_ALIASES[ALIASED] : keys;
  const exact = fields.find((field) => keysOf(field).includes(key));
  return exact ?? (ignoreKeyCase ? fields.find((field) => keysOf(field).map(folded).includes(folded(key))) : undefined);
}

function readStruct({ fields, unknownFields }: Struct, node: Exact, options: ParseOptions): object {
  const policy = unknownFields ?? (options.ignoreUnknownFields ? "ignore" : "error");
  const named = membersOf(loosened(node, options, "object", "array")).flatMap(([key, member]) => {
    const field = fieldFor(fields, key, options);
    // A kept key cannot take the name of a field that is read from another.
    if (field === undefined && policy === "keep" && fields.some(({ name }) => name === key)) refuse("check");
    if (field === undefined && policy !== "keep") return policy === "ignore" ? [] : refuse();
    return [[field?.name ?? key, { member, read: field?.model.read ?? anyOf }] as const];
  });
  const winners = withoutRepeats(named, options);
  for (const [name, loser] of named) {
    const outcome = winners.get(name) === loser ? undefined : attempt(() => loser.read(loser.member, options));
    // A value that loses is not built, so its checks need not run.
    if (typeof outcome === "string") refuse(outcome === "check" ? "open" : outcome);
  }
  const values = new Map([...winners].map(([name, { member, read }]) => [name, read(member, options)]));
  const declared = fields.flatMap(({ name, presence }) => {
    if (values.has(name)) return [[name, values.get(name)]];
    return presence === "required" ? refuse() : presence === "default" ? [[name, "none"]] : [];
  });
  return Object.fromEntries([...declared, ...values]);
}

function sampleStruct(texts: Texts, { fields, unknownFields }: Struct, depth: number): string {
  const { random } = texts;
  const members = fields
    .filter(({ presence }) => random.chance(presence === "required" ? 0.995 : 0.6))
    .map(({ name, keys, model }) => {
      const key = random.pick(name === ALIASED && texts.habits.fieldAliases ? CALL_ALIASES[ALIASED] : keys);
      const isShouted = random.chance(texts.habits.ignoreKeyCase ? 0.3 : 0.005);
      return [
        isShouted ? key.replace(/[a-z]/, (letter) => letter.toUpperCase()) : key,
        model.sample(depth - 1),
      ] as const;
    });
  if (random.chance(0.01)) return "[]";
  const isOpen = unknownFields === "ignore" || unknownFields === "keep";
  const extra = random.chance(isOpen ? 0.5 : 0.05)
    ? texts.keys(2).map((key) => [`${key}1`, texts.any(1)] as const)
    : [];
  return texts.object(random.chance(0.5) ? [...members, ...extra] : random.shuffle([...members, ...extra]));
}

export function structModel(texts: Texts, inner: () => Model): Model {
  const struct = randomStruct(texts, inner);
  return {
    ...declare(struct),
    read: (node, options) => readStruct(struct, node, options),
    sample: (depth) => sampleStruct(texts, struct, depth),
  };
}

function tagModel(texts: Texts, tag: string): Model {
  const read = (node: Exact) => (stringOf(node) === tag ? tag : refuse());
  return { type: t.literal(tag), name: `t.literal("${tag}")`, read, sample: () => texts.quote(tag) };
}

export function discriminatedModel(texts: Texts, inner: () => Model): Model {
  const arms = ["x", "y"].map((tag) => {
    const struct = randomStruct(texts, inner);
    // The tag that wins has picked the arm. One that loses need only be a string.
    const model = { ...tagModel(texts, tag), read: stringOf };
    const tagField: Field = { name: "kind", keys: ["kind"], model, presence: "required" };
    return { tag, ...declare(struct), struct: { ...struct, fields: [tagField, ...struct.fields] } };
  });
  return {
    type: t.discriminated("kind", { x: arms[0].type, y: arms[1].type }),
    name: `t.discriminated("kind", {x: ${arms[0].name}, y: ${arms[1].name}})`,
    read(node, options) {
      const tags = membersOf(node).filter(([key]) => (options.ignoreKeyCase ? folded(key) : key) === "kind");
      const exact = tags.filter(([key]) => key === "kind");
      if (exact.length > 0 && exact.length < tags.length) refuse("open");
      const [, tag] = tags.at(options.duplicateFieldBehavior === "useLast" ? -1 : 0) ?? refuse();
      return readStruct((arms.find((arm) => arm.tag === stringOf(tag)) ?? refuse()).struct, node, options);
    },
    sample: (depth) => sampleStruct(texts, texts.random.pick(arms).struct, depth),
  };
}

export function taggedModel(texts: Texts, inner: () => Model): Model {
  const arms = new Map(["a", "é"].map((tag) => [tag, inner()]));
  return {
    type: t.taggedUnion(Object.fromEntries([...arms].map(([tag, { type }]) => [tag, type]))),
    name: `t.taggedUnion({${[...arms].map(([tag, { name }]) => `${tag}: ${name}`)}})`,
    read(node, options) {
      const [[tag, member]] = membersOf(node).length === 1 ? membersOf(node) : refuse();
      return { tag, value: (arms.get(tag) ?? refuse()).read(member, options) };
    },
    sample(depth) {
      const [tag, arm] = texts.random.pick([...arms]);
      return texts.object([[tag, arm.sample(depth - 1)]]);
    },
  };
}
