import { checkOptionNames, invalidOption } from "../base/option-checks.ts";
import type {
  Constraints,
  CustomDefinition,
  Definition,
  FromTokensDefinition,
  NumberFormat,
} from "../definitions/definition.ts";
import type { ParseOptions, StringifyOptions } from "../definitions/options.ts";
import type { TokenReader, TokenWriter } from "../definitions/tokens.ts";
import { definitionOf, type NumberType, type Presence, type Type } from "../definitions/type.ts";
import { createType } from "./create.ts";

interface Rules<T> {
  /** Inclusive, for numbers and dates. */
  readonly min?: number | bigint | Date | undefined;
  /** Inclusive, for numbers and dates. */
  readonly max?: number | bigint | Date | undefined;
  /** Characters of a string, elements of a list, or members of an object. */
  readonly minLength?: number | undefined;
  readonly maxLength?: number | undefined;
  /** Must match somewhere in a string. */
  readonly pattern?: RegExp | string | undefined;
  /** Returns `true` to pass. A string fails, and says what was expected. */
  readonly test?: ((value: T) => boolean | string) | undefined;
}

/**
 * A value that must also keep some rules, or fail with `CheckFailed`.
 *
 * @example
 * t.check(t.string, { minLength: 1, pattern: /^did:/ });
 */
export function check<T, Format extends NumberFormat>(
  type: NumberType<T, Format>,
  rules: Rules<NoInfer<T>>,
): NumberType<T, Format>;
export function check<T, P extends Presence>(type: Type<T, P>, rules: Rules<NoInfer<T>>): Type<T, P>;
export function check(type: Type, rules: Rules<never>): Type {
  checkOptionNames(rules, ["min", "max", "minLength", "maxLength", "pattern", "test"]);
  const inner = definitionOf(type);
  if (rules.test !== undefined && typeof rules.test !== "function") throw invalidOption("test", "a function");
  checkRulesApply(inner, rules);
  const constraints = { ...rules, pattern: toStatelessPattern(rules.pattern) } as Constraints;
  return createType({ kind: "check", inner, constraints });
}

/** A rule that can never apply would pass everything in silence. */
function checkRulesApply(definition: Definition, rules: Rules<never>): void {
  if (definition.kind !== "custom" && "inner" in definition) {
    checkRulesApply(definition.inner, rules);
    return;
  }
  const isNumber = definition.kind === "number" && definition.format !== "numberString";
  const isText = definition.kind === "string" || (definition.kind === "number" && !isNumber);
  const isList = ["array", "set", "tuple", "typedArray", "record", "map", "bytes"].includes(definition.kind);
  if ((rules.min ?? rules.max) !== undefined && (isText || isList)) {
    throw new TypeError("min and max apply to numbers and dates: use minLength and maxLength, or test");
  }
  if ((rules.minLength ?? rules.maxLength) !== undefined && isNumber) {
    throw new TypeError("minLength and maxLength do not apply to numbers: use min and max");
  }
  if (rules.pattern !== undefined && (isNumber || isList)) throw new TypeError("pattern applies to strings only");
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

/** What `stringify` returns is inferred as a constant, or a tuple or a literal in it would be widened and refused. */
type Frozen<T> = T extends CallableFunction ? T : { readonly [Key in keyof T]: Frozen<T[Key]> };

/**
 * Turns what `type` reads into a value of your own, and back. Without `stringify` it cannot be written.
 *
 * @example
 * const Url = t.custom(t.string, { parse: (text) => new URL(text), stringify: (url) => url.href });
 */
export function custom<Read, T, P extends Presence, const Written extends Read | Frozen<Read> = Read>(
  type: Type<Read, P>,
  hooks: {
    parse(value: Read, options: ParseOptions): T;
    stringify?(value: T, options: StringifyOptions): Written;
  },
): Type<T, P> {
  const bound = boundHooks<Pick<CustomDefinition, "parse" | "stringify">>(hooks);
  return createType({ kind: "custom", inner: definitionOf(type), ...bound });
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
  return createType({ kind: "fromTokens", ...boundHooks<Pick<FromTokensDefinition, "parse" | "stringify">>(hooks) });
}
