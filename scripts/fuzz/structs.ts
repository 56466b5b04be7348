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
  readonly rest?: Model | undefined;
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
  if (random.chance(0.15)) return { fields, unknownFields: "keep", rest: inner() };
  return { fields, unknownFields: random.pick([undefined, undefined, "error", "ignore", "keep"] as const) };
}

function declare({ fields, unknownFields, rest }: Struct): { type: Type<object>; name: string } {
  const declared = fields.map(({ name, keys, model, presence }) => {
    const settings = { aliases: keys.slice(1), ...(presence === "default" && { default: "none" }) };
    const inner = presence === "optional" ? `t.optional(${model.name})` : model.name;
    return {
      entry: [name, t.field(presence === "optional" ? t.optional(model.type) : model.type, settings)] as const,
      text: `[${JSON.stringify(name)}]: t.field(${inner}, ${JSON.stringify(settings)})`,
    };
  });
  const shape = Object.fromEntries(declared.map(({ entry }) => entry));
  return {
    // `t.rename` copies all that is within, and must lose nothing.
    type: rest ? t.rename(t.struct(shape, { rest: rest.type }), String) : t.struct(shape, { unknownFields }),
    name: `t.struct({${declared.map(({ text }) => text)}}, ${rest ? `{ rest: ${rest.name} }` : JSON.stringify({ unknownFields })})`,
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

const MISSING = Symbol("missing");

/** Whether `null` is among the kinds of value that a type reads. An enum that refuses it for its value does not count. */
function readsNull({ read }: Model): boolean {
  return attempt(() => read({ kind: "null", raw: "null" }, {})) !== "mismatch";
}

function readStruct({ fields, unknownFields, rest }: Struct, node: Exact, options: ParseOptions): object {
  const policy = unknownFields ?? (options.ignoreUnknownFields ? "ignore" : "error");
  const named = membersOf(loosened(node, options, "object", "array")).flatMap(([key, member]) => {
    const field = fieldFor(fields, key, options);
    // A kept key cannot take the name of a field that is read from another.
    if (field === undefined && policy === "keep" && fields.some(({ name }) => name === key)) refuse("check");
    if (field === undefined && policy !== "keep") return policy === "ignore" ? [] : refuse();
    const isMissing =
      member.kind === "null" &&
      options.nullAsMissing &&
      field?.presence !== "required" &&
      field &&
      !readsNull(field.model);
    const read: Model["read"] = isMissing ? () => MISSING : ((field?.model ?? rest)?.read ?? anyOf);
    return [[field?.name ?? key, { member, read }] as const];
  });
  const winners = withoutRepeats(named, options);
  for (const [name, loser] of named) {
    const outcome = winners.get(name) === loser ? undefined : attempt(() => loser.read(loser.member, options));
    // A value that loses is not built, so its checks need not run.
    if (typeof outcome === "string") refuse(outcome === "check" ? "open" : outcome);
  }
  const values = new Map(
    [...winners]
      .map(([name, { member, read }]) => [name, read(member, options)] as const)
      .filter(([, value]) => value !== MISSING),
  );
  const declared = fields.flatMap(({ name, presence }) => {
    if (values.has(name)) return [[name, values.get(name)]];
    return presence === "required" ? refuse() : presence === "default" ? [[name, "none"]] : [];
  });
  return Object.fromEntries([...declared, ...values]);
}

function sampleStruct(texts: Texts, { fields, unknownFields, rest }: Struct, depth: number): string {
  const { random } = texts;
  const members = fields
    .filter(({ presence }) => random.chance(presence === "required" ? 0.995 : 0.6))
    .map(({ name, keys, model }) => {
      const key = random.pick(name === ALIASED && texts.habits.fieldAliases ? CALL_ALIASES[ALIASED] : keys);
      const isShouted = random.chance(texts.habits.ignoreKeyCase ? 0.3 : 0.005);
      return [
        isShouted ? key.replace(/[a-z]/, (letter) => letter.toUpperCase()) : key,
        texts.habits.nullAsMissing && random.chance(0.1) ? "null" : model.sample(depth - 1),
      ] as const;
    });
  if (random.chance(0.01)) return "[]";
  const isOpen = unknownFields === "ignore" || unknownFields === "keep";
  const extra = random.chance(isOpen && depth > 0 ? 0.5 : 0.05)
    ? texts.keys(2).map((key) => [`${key}1`, rest?.sample(depth - 1) ?? texts.any(1)] as const)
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

/** An arm may be under a hook, or be a union on the key `via`. `outer` are the tags of the unions around this one. */
export function discriminatedModel(texts: Texts, inner: () => Model, outer: readonly Field[] = []): Model {
  const key = outer.length === 0 ? "kind" : "via";
  const arms = ["x", "y"].map((tag): Model & { tag: string } => {
    // The tag that wins has picked the arm. One that loses need only be a string.
    const model = { ...tagModel(texts, tag), read: stringOf };
    const tags: Field[] = [...outer, { name: key, keys: [key], model, presence: "required" }];
    if (outer.length === 0 && texts.random.chance(0.15)) return { tag, ...discriminatedModel(texts, inner, tags) };
    const own = randomStruct(texts, inner);
    const struct = { ...own, fields: [...tags, ...own.fields] };
    const { type, name } = declare(own);
    const isBoxed = texts.random.chance(0.15);
    return {
      tag,
      type: isBoxed ? t.custom(type, { parse: (boxed) => ({ boxed }), stringify: (box) => box.boxed }) : type,
      name: isBoxed ? `t.custom(${name}, { parse: box })` : name,
      read: (node, options) =>
        isBoxed ? { boxed: readStruct(struct, node, options) } : readStruct(struct, node, options),
      sample: (depth) => sampleStruct(texts, struct, depth),
    };
  });
  return {
    type: t.discriminated(key, { x: arms[0].type as Type<object>, y: arms[1].type as Type<object> }),
    name: `t.discriminated("${key}", {x: ${arms[0].name}, y: ${arms[1].name}})`,
    read(node, options) {
      const tags = membersOf(node).filter(([each]) => (options.ignoreKeyCase ? folded(each) : each) === key);
      const exact = tags.filter(([each]) => each === key);
      if (exact.length > 0 && exact.length < tags.length) refuse("open");
      const [, tag] = tags.at(options.duplicateFieldBehavior === "useLast" ? -1 : 0) ?? refuse();
      return (arms.find((arm) => arm.tag === stringOf(tag)) ?? refuse()).read(node, options);
    },
    sample: (depth) => texts.random.pick(arms).sample(depth),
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
