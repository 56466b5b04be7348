// Builders that run checks and users' code. The slot of each refers to the inner slot, and holds the value's offset.

import { canGenerate } from "../codegen/generate.ts";
import { Rejection } from "../errors/rejection.ts";
import { isStackOverflow } from "../errors/stack.ts";
import { checkerFor } from "../types/constraints.ts";
import type { CheckDefinition, CustomDefinition, FromTokensDefinition } from "../types/definition.ts";
import { buildString } from "./scalars.ts";
import { BuilderSource, type Recipe } from "./source.ts";
import { type Builder, Refusal } from "./state.ts";
import { TextTokens } from "./token-reader.ts";

/** What to throw when a hook has thrown. */
export function hookFailure(cause: unknown, offset: number | undefined, hook: string): Refusal {
  if (cause instanceof Rejection) {
    return new Refusal("CheckFailed", offset, cause.message, { below: cause.path, cause: cause.cause });
  }
  if (isStackOverflow(cause)) return new Refusal("TooDeep", offset, `${hook} ran out of call stack`, { cause });
  const message = typeof cause === "string" ? cause : (cause as Error | null | undefined)?.message;
  return new Refusal(
    "HookFailed",
    offset,
    typeof message === "string" ? `${hook} threw: ${message}` : `${hook} threw`,
    { cause },
  );
}

export function checkBuilder({ constraints }: CheckDefinition, buildInner: Builder): Builder {
  const check = checkerFor(constraints);
  return (build, at) => {
    const value = buildInner(build, build.words[at]);
    let expected: string | undefined;
    try {
      expected = check(value, build.call.options);
    } catch (cause) {
      throw hookFailure(cause, build.words[at + 1], "the test");
    }
    if (expected !== undefined) throw new Refusal("CheckFailed", build.words[at + 1], undefined, { expected });
    return value;
  };
}

export function customBuilder({ parse }: CustomDefinition, inner: Recipe): Builder {
  if (canGenerate()) {
    // With a call site of its own, the engine can inline the hook.
    const source = new BuilderSource();
    return source.compile(`const slot = words[at], value = ${source.read(inner, "slot")};
try { return (0, ${source.bind(parse)})(value, build.call.options); }
catch (cause) { throw ${source.bind(hookFailure)}(cause, words[at + 1], "the parse hook"); }`);
  }
  const buildInner = inner.build;
  return (build, at) => {
    const value = buildInner(build, build.words[at]);
    try {
      return parse(value, build.call.options);
    } catch (cause) {
      throw hookFailure(cause, build.words[at + 1], "the parse hook");
    }
  };
}

export function fromTokensBuilder({ parse }: FromTokensDefinition): Builder {
  return (build, at) => {
    const offset = build.words[at + 1];
    const tokens = new TextTokens(buildString(build, build.words[at]), build.call);
    let value: unknown;
    try {
      value = parse(tokens, build.call.options);
    } catch (cause) {
      throw tokens.refusalFor(cause, offset) ?? hookFailure(cause, offset, "the parse hook");
    }
    if (tokens.peekNextTokenType() === "endOfDocument") return value;
    throw new Refusal(
      "HookFailed",
      offset,
      "the parse hook left a part of its value unread. Pass over it with skipValue",
    );
  };
}
