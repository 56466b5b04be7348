import { checkOptionNames, invalidOption } from "../base/option-checks.ts";
import type { Constraints, CustomDefinition, Definition, FromTokensDefinition } from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import { CHECK_KIND, CUSTOM_KIND, FROM_TOKENS_KIND } from "../definitions/kinds-in-use.ts";
import type { NumberFormat } from "../definitions/number-formats.ts";
import type { ParseOptions, StringifyOptions } from "../definitions/options.ts";
import { RULES, type RuleName, rulesIn } from "../definitions/rules.ts";
import type { TokenReader, TokenWriter } from "../definitions/tokens.ts";
import type { NumberType, Presence, Type } from "../definitions/type.ts";
import type { Frozen, Hooked, Keyed, KeyFactsFrom, Verdict, WithPresence } from "../definitions/unnamed.ts";
import { createType } from "./create.ts";

interface Rules<T> {
  /** Inclusive, for numbers and dates. */
  readonly min?: number | bigint | Date | undefined;
  /** Inclusive, for numbers and dates. */
  readonly max?: number | bigint | Date | undefined;
  /** Exclusive, for numbers and dates. */
  readonly gt?: number | bigint | Date | undefined;
  /** Exclusive, for numbers and dates. */
  readonly lt?: number | bigint | Date | undefined;
  /** In decimal, so that 0.07 is a multiple of 0.01. */
  readonly multipleOf?: number | bigint | undefined;
  /** Characters of a string, elements of a list, or members of an object. */
  readonly minLength?: number | undefined;
  readonly maxLength?: number | undefined;
  /** Must match somewhere in a string. */
  readonly pattern?: RegExp | string | undefined;
  /** For strings, in the same letter case. */
  readonly startsWith?: string | undefined;
  readonly endsWith?: string | undefined;
  readonly includes?: string | undefined;
  /** No two elements of an array are equal. */
  readonly unique?: boolean | undefined;
  /** Returns `true` to pass. A string says what was expected, and `{ message, path }` blames a field. */
  readonly test?: ((value: T) => Verdict) | undefined;
  /** The message, for any rule of this check. */
  readonly message?: string | undefined;
}

type Bounds = "min" | "max" | "gt" | "lt";
type Lengths = "minLength" | "maxLength";
type OfStrings = "pattern" | "startsWith" | "endsWith" | "includes";
type RuleNames = Bounds | "multipleOf" | Lengths | OfStrings | "unique";

type RulesFor<T> = unknown extends T
  ? RuleNames
  : T extends string
    ? Lengths | OfStrings
    : T extends number | bigint
      ? Bounds | "multipleOf"
      : T extends Date
        ? Bounds
        : T extends readonly unknown[] | ArrayBufferView
          ? Lengths | "unique"
          : T extends { unpack: unknown }
            ? RuleNames
            : T extends object
              ? Lengths
              : never;

/** The rules that can apply to a `T`. A call with any other falls to a signature that the editor strikes through. */
type Applying<T> = Rules<T> & { readonly [Name in Exclude<RuleNames, RulesFor<T>>]?: undefined };

/**
 * A value that must also keep some rules, or fail with `CheckFailed`.
 *
 * @example
 * t.check(t.string, { minLength: 1, pattern: /^did:/ });
 */
export function check<T, Format extends NumberFormat, In = unknown, Key = unknown>(
  type: Keyed<NumberType<T, Format, In>, Key>,
  rules: Applying<NoInfer<T>>,
): NumberType<T, Format, In> & KeyFactsFrom<Key>;
export function check<T, P extends Presence, In = unknown, Key = unknown>(
  type: Keyed<Type<T, P, In>, Key>,
  rules: Applying<NoInfer<T>>,
): WithPresence<T, P, In> & KeyFactsFrom<Key>;
/** @deprecated One of these rules does not apply to this type. It throws, or does nothing. */
export function check<T, Format extends NumberFormat, In = unknown, Key = unknown>(
  type: Keyed<NumberType<T, Format, In>, Key>,
  rules: Rules<NoInfer<T>>,
): NumberType<T, Format, In> & KeyFactsFrom<Key>;
/** @deprecated One of these rules does not apply to this type. It throws, or does nothing. */
export function check<T, P extends Presence, In = unknown, Key = unknown>(
  type: Keyed<Type<T, P, In>, Key>,
  rules: Rules<NoInfer<T>>,
): WithPresence<T, P, In> & KeyFactsFrom<Key>;
export function check(type: Type, rules: Rules<never>): Type {
  checkOptionNames(rules, [...Object.keys(RULES).filter((name) => name !== "format"), "test", "message"]);
  const inner = definitionOf(type);
  const { test, message, multipleOf = 1 } = rules;
  if (test !== undefined && typeof test !== "function") throw invalidOption("test", "a function");
  if (message !== undefined && typeof message !== "string") throw invalidOption("message", "a string");
  if (!(multipleOf > 0 && multipleOf < Number.POSITIVE_INFINITY)) throw invalidOption("multipleOf", "above 0");
  const judged = judgedIn(inner);
  for (const name of rulesIn(rules as Constraints)) checkRule(name, rules[name as "min"], judged);
  const isSingle = judged.kind === "number" && judged.format === "f32";
  const constraints = { ...rules, pattern: toStatelessPattern(rules.pattern), isSingle } as Constraints;
  // A format takes the message too: `t.check(t.email, { message })` has no other rule to give it to.
  const isFormat = inner.kind === "check" && Object.keys(inner.constraints).join() === "format";
  if (isFormat) return createType({ ...inner, constraints: { ...constraints, ...inner.constraints } });
  return createType({ kind: CHECK_KIND, inner, constraints });
}

/** Finds the definition whose values the rules will see, under any wrappers. */
function judgedIn(definition: Definition): Definition {
  return definition.kind !== "custom" && "inner" in definition ? judgedIn(definition.inner) : definition;
}

/** Refuses a rule that can never apply, or whose limit is NaN, since it would pass everything in silence. */
function checkRule(name: RuleName, limit: unknown, definition: Definition): void {
  const { kind } = definition;
  const { subject } = RULES[name];
  const isNumber = kind === "number" && definition.format !== "numberString";
  const isText = kind === "string" || (kind === "number" && !isNumber);
  const isList = /^(array|set|tuple|typedArray|record|map|bytes)$/.test(kind);
  const isUnknown = /^(custom|fromTokens|union|recursive|any)$/.test(kind);
  let misuse: string | undefined;
  if (name === "multipleOf") {
    if (!isNumber && !isUnknown) misuse = "multipleOf applies to numbers only";
  } else if (subject === "list") {
    if (!isUnknown && !/^(array|tuple|typedArray)$/.test(kind)) misuse = "unique applies to arrays only";
  } else if (subject === "string") {
    if (isNumber || isList) misuse = `${name} applies to strings only`;
    if (name !== "pattern" && typeof limit !== "string") throw invalidOption(name, "a string");
  } else if (Number.isNaN(Number(limit))) {
    throw invalidOption(name, "a number, and not NaN");
  } else if (subject === "length") {
    if (isNumber) misuse = "minLength and maxLength do not apply to numbers: use min and max";
  } else if (isText || isList) {
    misuse = "min and max apply to numbers and dates, as do gt and lt: use minLength and maxLength, or test";
  }
  if (misuse !== undefined) throw new TypeError(misuse);
}

/** With the flags g and y, a pattern would remember where its last match ended. */
function toStatelessPattern(pattern: RegExp | string | undefined): RegExp | undefined {
  if (pattern === undefined) return undefined;
  if (typeof pattern === "string") return new RegExp(pattern, "u");
  return new RegExp(pattern.sticky ? `^(?:${pattern.source})` : pattern.source, pattern.flags.replace(/[gy]/g, ""));
}

function boundHooks<Hooks extends { parse: unknown; stringify?: unknown }>(hooks: object): Hooks {
  const { parse, stringify } = hooks as Hooks;
  if (typeof parse !== "function") throw invalidOption("parse", "a function");
  if (stringify !== undefined && typeof stringify !== "function") throw invalidOption("stringify", "a function");
  return { parse: parse.bind(hooks), stringify: stringify?.bind(hooks) } as Hooks;
}

/** Only a hook around an object can be an arm of `t.discriminated`, so only that is marked. */
type HookedIf<Read> = [Read] extends [object | undefined] ? Hooked : unknown;

/**
 * Turns what `type` reads into a value of your own, and back. Without `stringify` it cannot be written.
 *
 * @example
 * const Url = t.custom(t.string, { parse: (text) => new URL(text), stringify: (url) => url.href });
 */
export function custom<
  Read,
  T,
  P extends Presence,
  const Written extends Read | Frozen<Read> = Read,
  In = unknown,
  Key = unknown,
>(
  type: Keyed<Type<Read, P, In>, Key>,
  hooks: {
    parse(value: Read, options: ParseOptions): T;
    // The result is inferred as a constant. Otherwise a tuple or a literal in it would be widened, and then refused.
    stringify?(value: T, options: StringifyOptions): Written;
  },
): WithPresence<T, P, In> & KeyFactsFrom<Key> & HookedIf<Read> {
  const bound = boundHooks<Pick<CustomDefinition, "parse" | "stringify">>(hooks);
  return createType<Type>({ kind: CUSTOM_KIND, inner: definitionOf(type), ...bound }) as never;
}

/**
 * Reads one value token by token, and writes it likewise. Without `stringify` it cannot be written.
 *
 * @example
 * const Count = t.fromTokens({
 *   parse(tokens) {
 *     let count = 0;
 *     for (tokens.next(); tokens.peekNextTokenType() !== "arrayEnd"; count++) tokens.skipValue();
 *     tokens.next();
 *     return count;
 *   },
 * });
 */
export function fromTokens<T>(hooks: {
  parse(tokens: TokenReader, options: ParseOptions): T;
  stringify?(writer: TokenWriter, value: T, options: StringifyOptions): void;
}): Type<T> {
  return createType({
    kind: FROM_TOKENS_KIND,
    ...boundHooks<Pick<FromTokensDefinition, "parse" | "stringify">>(hooks),
  });
}
