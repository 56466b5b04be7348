// The calls for values that are already parsed. They need no WebAssembly.

import { tagOf } from "../base/errors/describe.ts";
import { Failure } from "../base/errors/issue.ts";
import { AliasCache } from "../definitions/aliases.ts";
import type { Definition } from "../definitions/definition.ts";
import { DEFINITION, definitionOf, TypeBase } from "../definitions/definition-of.ts";
import { Trait } from "../definitions/kinds.ts";
import type { ParseOptions } from "../definitions/options.ts";
import { type Settings, settingsOf, switchOf } from "../definitions/settings.ts";
import { needsArena, traitsOf } from "../definitions/traits.ts";
import type { Presence, SafeParseResult, Type } from "../definitions/type.ts";
import { checkAliasesApply, checkKeysDiffer } from "../definitions/walk.ts";
import { decodersUnder } from "./compile.ts";
import { type Decoder, Decoding } from "./decoding.ts";
import { errorFor } from "./errors.ts";
import { orderWithin } from "./order.ts";
import { checkJson, refuseThrown } from "./untyped.ts";

type DecodeOptions = ParseOptions & {
  /** For forms, queries, headers and the environment: reads `"12"` and `"true"`, and one value as an array of it. */
  readonly coerce?: boolean | undefined;
};

/**
 * Checks, renames and converts a JSON value, as `parse` does its text. The value is not changed.
 *
 * @example
 * const Env = t.struct({ PORT: t.u16 }, { unknownFields: "ignore" });
 * const { PORT } = decode(Env, process.env, { coerce: true });
 */
export function decode<T, P extends Presence = Presence>(type: Type<T, P>, value: unknown, options?: DecodeOptions): T {
  const outcome = decodeUnder(type, value, options);
  if (outcome instanceof Failure) throw errorFor(outcome.issues);
  return outcome as T;
}

/**
 * Like `decode`, but returns what is wrong with the value. A mistake in the type or the options is still thrown.
 *
 * @example
 * const result = safeDecode(Signup, form, { allErrors: true });
 * if (!result.ok) for (const { path, message } of result.error.issues) show(path, message);
 */
export function safeDecode<T, P extends Presence = Presence>(
  type: Type<T, P>,
  value: unknown,
  options?: DecodeOptions,
): SafeParseResult<T> {
  const outcome = decodeUnder(type, value, options);
  return outcome instanceof Failure
    ? { ok: false, error: errorFor(outcome.issues) }
    : { ok: true, value: outcome as T };
}

const OWN_OPTIONS = ["coerce"];

function decodeUnder(type: Type, value: unknown, options: DecodeOptions | undefined): unknown {
  const settings = settingsOf(options, OWN_OPTIONS);
  return decodeWith(type, value, settings, switchOf("coerce", options?.coerce, 1) !== 0);
}

interface Root {
  readonly decode: Decoder;
  readonly hasHooks: boolean;
}

/** Without aliases, types share the decoders of their common parts. */
let plainDecoders: ReturnType<typeof decodersUnder> | undefined;

function rootsOf(type: Type): AliasCache<Root> {
  const definition = definitionOf(type);
  return new AliasCache((aliases) => {
    const traits = traitsOf(definition);
    if (traits & Trait.lazyValues) throw needsArena();
    if (aliases !== undefined) for (const check of [checkAliasesApply, checkKeysDiffer]) check(definition, aliases);
    plainDecoders ??= decodersUnder(undefined);
    return {
      decode: (aliases ? decodersUnder(aliases) : plainDecoders)(definition),
      hasHooks: (traits & Trait.hooks) !== 0,
    };
  });
}

/**
 * Gives the result or a `Failure`. As in `parse`, a value that is not JSON is reported first, then a wrong type, then a
 * rule.
 */
export function decodeWith(type: Type, given: unknown, settings: Readonly<Settings>, coerces: boolean): unknown {
  const { decode, hasHooks } = TypeBase.decoders(type, rootsOf).get(settings.aliases);
  const value = coerces ? membersOf(given) : given;
  const { maxIssues } = settings;
  const run = new Decoding(settings, coerces, maxIssues);
  // No hook runs for a value that does not fit, unless all issues are wanted.
  run.isShapeOnly = hasHooks && maxIssues === 0;
  let result = pass(decode, value, run);
  if (run.isShapeOnly && run.issues.length === 0) {
    run.isShapeOnly = false;
    result = pass(decode, value, run);
  }
  if (run.issues.length === 0) return result;
  for (const earlier of hasHooks || maxIssues > 0 ? [checkJson] : [checkJson, decode]) {
    const again = new Decoding(settings, coerces, 0);
    again.isShapeOnly = true;
    pass(earlier, value, again);
    if (again.issues.length > 0) return new Failure(again.issues.slice(0, 1));
  }
  if (run.limit === 0) return new Failure(run.issues.slice(-1));
  const listed = maxIssues === 0 ? [] : run.issues.sort(orderWithin(value)).filter(({ isOverridden }) => !isOverridden);
  return new Failure(listed.length > 0 ? listed.slice(0, maxIssues) : [run.issues[0]]);
}

export function decodes(type: Definition, value: unknown): boolean {
  return !(
    decodeWith({ [DEFINITION]: type } as unknown as Type, value, settingsOf(undefined), false) instanceof Failure
  );
}

function pass(decode: Decoder, value: unknown, run: Decoding): unknown {
  try {
    return decode(value, run, run.settings.maxDepth);
  } catch (cause) {
    // A getter or a proxy threw. A second pass with `checkJson` will find its path.
    run.limit = 0;
    return refuseThrown(cause, run);
  }
}

/** Turns a query, a form, headers or the environment into a plain object. A repeated name gets an array. */
function membersOf(value: unknown): unknown {
  if (value !== undefined && value === globalThis.process?.env) return { ...value };
  if (!/^(URLSearchParams|FormData|Headers)$/.test(tagOf(value))) return value;
  const lists = new Map<string, unknown[]>();
  for (const [name, member] of value as Iterable<[string, unknown]>) {
    if (lists.get(name)?.push(member) === undefined) lists.set(name, [member]);
  }
  return Object.fromEntries(Array.from(lists, ([name, list]) => [name, list.length > 1 ? list : list[0]]));
}
