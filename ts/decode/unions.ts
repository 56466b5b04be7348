// The three kinds of union. They choose an arm, and an issue, as zig/decode/unions.zig and read/builders/unions.ts do.

import type { Issue } from "../base/errors/issue.ts";
import { Failure } from "../base/errors/issue.ts";
import { listAlternatives } from "../base/errors/printable.ts";
import { Class, Flags } from "../base/generated/abi.ts";
import type { DefinitionOf, DiscriminatedDefinition, Primitive } from "../definitions/definition.ts";
import { classOfPrimitive, describePrimitive, Trait } from "../definitions/kinds.ts";
import { classesOf, traitsOf } from "../definitions/traits.ts";
import { type Decoder, type Decoding, keysOf } from "./decoding.ts";
import { orderWithin } from "./order.ts";
import { classOf, finderOf } from "./scalars.ts";
import { keyInAnyCase, missingKey, unknownKey } from "./structs.ts";

export function taggedDecoder(type: DefinitionOf<"taggedUnion">, decoders: readonly Decoder[]): Decoder {
  const tags = type.arms.map(([tag]) => tag);
  const expected = `an object with one key, ${listAlternatives(tags.map(describePrimitive))}`;
  return (value, run, depth) => {
    const object = run.objectFor(type, value, depth);
    if (object === undefined) return undefined;
    const [tag, second] = keysOf(object);
    if (tag === undefined) return run.refuse({ code: "UnexpectedToken", path: [], expected, found: "an empty object" });
    const decode = decoders[tags.indexOf(tag)];
    const count = run.issues.length;
    // Under `allErrors`, an object with a second key gets that one issue, and its first value is not checked.
    const isRead = second === undefined || run.limit === count + 1;
    const inner =
      decode === undefined ? run.refuse(unknownKey(tag, tags)) : isRead && decode(object[tag], run, depth - 1);
    if (run.under(tag, count) || decode === undefined) return undefined;
    if (second === undefined) return { tag, value: inner };
    return run.refuse({ code: "UnexpectedToken", path: [second], isKey: true, expected, found: "a second key" });
  };
}

/** `decoders` has one for each of the `tags`, and then one for the fallback if there is one. */
export function discriminatedDecoder(
  type: DiscriminatedDefinition,
  tagKeys: readonly string[],
  tags: readonly Primitive[],
  decoders: readonly Decoder[],
): Decoder {
  const find = finderOf(tags);
  const classes = tags.reduce<number>((all, tag) => all | classOfPrimitive(tag), 0);
  return (value, run, depth) => {
    const object = run.objectFor(type, value, depth);
    if (object === undefined) return undefined;
    let key: string | undefined = tagKeys[0];
    if (tagKeys.length > 1 || object[key] === undefined || !Object.hasOwn(object, key)) {
      const present = run.has(Flags.useLast) ? keysOf(object).reverse() : keysOf(object);
      key = present.find((each) => tagKeys.includes(each)) ?? present.find((each) => keyInAnyCase(tagKeys, each, run));
      if (key === undefined) return run.refuse({ ...missingKey(tagKeys[0]), path: [tagKeys[0]] });
    }
    const tag = object[key];
    const decode = decoders[find(tag, run) ?? (classOf(tag) < Class.array ? tags.length : -1)];
    if (decode !== undefined) return decode(value, run, depth);
    const code = (classOf(tag) & classes) === 0 ? "UnexpectedToken" : "InvalidEnumTag";
    return run.refuse({ code, path: [key], value: tag, expected: listAlternatives(tags.map(describePrimitive)) });
  };
}

interface Arm {
  readonly decode: Decoder;
  readonly classes: number;
  readonly hasHooks: boolean;
}

export function unionDecoder(type: DefinitionOf<"union">, decoders: readonly Decoder[]): Decoder {
  const arms = type.arms.map((arm, index): Arm => {
    const own = classesOf(arm);
    // Under some options a number type also reads strings.
    const classes = own & Class.number ? own | Class.string : own;
    return { decode: decoders[index], classes, hasHooks: (traitsOf(arm) & Trait.hooks) !== 0 };
  });
  const byClass: Arm[][] = [];
  const armsFor = (classes: number): Arm[] => (byClass[classes] ??= arms.filter((arm) => arm.classes & classes));
  const passes = [{}, {}];
  return (value, run, depth) => {
    // Two nulls are one key of a Map, but a hook must make a result for each.
    const isCached = run.openUnions > 0 && typeof value === "object" && value !== null;
    const known = isCached ? outcomesOf(passes[+run.isShapeOnly], run) : undefined;
    let outcome = known?.get(value);
    if (outcome === undefined) {
      let candidates = armsFor(classOf(value));
      if (candidates.length === 0 && run.has(Flags.looseEmpty)) candidates = armsFor(Class.array | Class.object);
      outcome = firstFit(type, run.coerces ? arms : candidates, value, run, depth);
      known?.set(value, outcome);
    }
    if (!(outcome instanceof Failure)) return outcome;
    for (const issue of outcome.issues) run.refuse({ ...issue, path: [...issue.path], isOverridden: false });
  };
}

/** Caches the results of inner unions, since each arm of an outer union may reach them, which would take exponential time. */
function outcomesOf(pass: object, run: Decoding): Map<unknown, unknown> {
  run.outcomes ??= new Map();
  if (!run.outcomes.has(pass)) run.outcomes.set(pass, new Map());
  return run.outcomes.get(pass) as Map<unknown, unknown>;
}

function firstFit(
  type: DefinitionOf<"union">,
  arms: readonly Arm[],
  value: unknown,
  run: Decoding,
  depth: number,
): unknown {
  const { isShapeOnly } = run;
  const openUnions = typeof value === "object" && arms.length > 1 ? 1 : 0;
  const failures: Failure[] = [];
  let outcome: unknown;
  run.openUnions += openUnions;
  for (const { decode, hasHooks } of arms) {
    // No hook runs for an arm that does not fit.
    const isProbed = hasHooks && !isShapeOnly && arms.length > 1;
    outcome = run.attempt(decode, value, depth, isShapeOnly || isProbed);
    if (isProbed && !(outcome instanceof Failure)) outcome = run.attempt(decode, value, depth, false);
    if (!(outcome instanceof Failure) || run.limit === 0) break;
    failures.push(outcome);
  }
  run.openUnions++;
  if (failures.length === arms.length) {
    const shapes = isShapeOnly
      ? failures
      : arms.map(({ decode }) => run.limit > 0 && run.attempt(decode, value, depth, true));
    const fitting = failures.filter((_, index) => !(shapes[index] instanceof Failure));
    const order = orderWithin(value);
    outcome =
      run.limit === 0
        ? new Failure([])
        : fitting.length > 0
          ? fitting.reduce((known, next) => (order(next.issues[0], known.issues[0]) > 0 ? next : known))
          : new Failure([
              mostTelling(
                type,
                (shapes as Failure[]).map(({ issues }) => issues[0]),
                value,
              ),
            ]);
  }
  run.openUnions -= openUnions + 1;
  return outcome;
}

/** Picks the issue of the arm that got furthest, which was most likely meant. If all fail at once, the union is blamed. */
function mostTelling(type: DefinitionOf<"union">, issues: readonly Issue[], value: unknown): Issue {
  const order = orderWithin(value);
  const own = (code: Issue["code"]): Issue => ({ code, path: [], type, value });
  const telling = issues.filter(({ code, path }) => path.length > 0 || code !== "UnexpectedToken");
  if (telling.length === 0) return own("UnexpectedToken");
  return telling.reduce((known, next) => {
    if (order(next, known) > 0) return next;
    return known.path.length === 0 && known.code === next.code ? own(next.code) : known;
  });
}
