// Runs a `t.fromTokens` hook on a parsed value, by giving it the tokens that the value would have as text.

import type { Issue } from "../base/errors/issue.ts";
import { Failure, valueLeftUnread } from "../base/errors/issue.ts";
import { JsonError } from "../base/errors/json-error.ts";
import type { Definition, FromTokensDefinition } from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import type { Token, TokenReader } from "../definitions/tokens.ts";
import type { Type } from "../definitions/type.ts";
import { type Decoder, keysOf, type Members } from "./decoding.ts";
import { errorFor } from "./errors.ts";
import { refuseHook } from "./hooks.ts";
import { isNumeric, spellNumber } from "./numbers.ts";
import { checkJson, textOf } from "./untyped.ts";

/** A path as a linked list, with its last step first. */
type Way = readonly [step: string | number, outer: Way] | undefined;

interface Entry {
  readonly token: Token;
  /** The value that starts here, how many arrays and objects are around it, and the way to it. */
  readonly value?: unknown;
  readonly height: number;
  readonly way?: Way;
  /** The index of the entry after that value. */
  end?: number;
}

function flatten(value: unknown, height: number, way: Way, entries: Entry[]): Entry[] {
  const kind = Array.isArray(value) ? "array" : typeof value === "object" && value && !isNumeric(value) && "object";
  const scalar = isNumeric(value)
    ? { type: "number", value: spellNumber(value) }
    : typeof value === "string"
      ? { type: "string", value }
      : { type: String(value) };
  const entry: Entry = { token: (kind ? { type: `${kind}Begin` } : scalar) as Token, value, height, way };
  entries.push(entry);
  for (const step of !kind ? [] : Array.isArray(value) ? value.keys() : keysOf(value as Members)) {
    if (typeof step === "string") flatten(step, height + 1, [step, way], entries);
    flatten((value as Members)[step], height + 1, [step, way], entries);
  }
  if (kind) entries.push({ token: { type: `${kind}End` }, height: height + 1, way });
  entry.end = entries.length;
  return entries;
}

export function tokensDecoder({ parse }: FromTokensDefinition, decoderOf: (type: Definition) => Decoder): Decoder {
  return (value, run, depth) => {
    const count = run.issues.length;
    checkJson(value, run, depth);
    if (run.issues.length > count || run.isShapeOnly) return undefined;
    const entries = flatten(value, 0, undefined, []);
    entries.push({ token: { type: "endOfDocument" }, height: 0 });
    let at = 0;
    let failure: { readonly error: JsonError; readonly issue: Issue } | undefined;
    const fail = (issue: Issue, entry: Entry): never => {
      failure = { error: errorFor([issue]), issue };
      for (let { way } = entry; way !== undefined; way = way[1]) issue.path.unshift(way[0]);
      throw failure.error;
    };
    const passValue = (): Entry => {
      const entry = entries[at];
      at =
        entry.end ?? fail({ code: "UnexpectedToken", path: [], expected: "a value", found: entry.token.type }, entry);
      return entry;
    };
    const tokens: TokenReader = {
      get stackHeight() {
        return entries[at].height;
      },
      peekNextTokenType: () => entries[at].token.type,
      next: () => entries[at < entries.length - 1 ? at++ : at].token,
      skipValue: () => void passValue(),
      parse<T>(type: Type<T>): T {
        const [decode, entry] = [decoderOf(definitionOf(type)), passValue()];
        const shape = run.attempt(decode, entry.value, depth - entry.height, true);
        const result = shape instanceof Failure ? shape : run.attempt(decode, entry.value, depth - entry.height, false);
        if (run.limit === 0) throw new JsonError("TooDeep", "the nesting is too deep");
        return result instanceof Failure ? fail(result.issues[0], entry) : (result as T);
      },
    };
    try {
      const made = parse(tokens, run.settings.options);
      run.origins?.set(made, textOf(value));
      return at === entries.length - 1 ? made : run.refuse(valueLeftUnread());
    } catch (cause) {
      return failure !== undefined && cause === failure.error
        ? run.refuse(failure.issue)
        : refuseHook(cause, "the parse hook", run);
    }
  };
}
