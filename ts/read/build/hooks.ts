// Builders that run checks and users' code. The record of each is the inner slot, and then the value's offset.

import { quote } from "../../base/errors/printable.ts";
import { Rejection } from "../../base/errors/rejection.ts";
import { isStackOverflow } from "../../base/errors/stack.ts";
import { type Breach, checkerFor } from "../../definitions/constraints.ts";
import type {
  CheckDefinition,
  CustomDefinition,
  FieldDefault,
  FromTokensDefinition,
} from "../../definitions/definition.ts";
import { buildString } from "./scalars.ts";
import { type Make, Refusal } from "./state.ts";
import { TextTokens } from "./token-reader.ts";
import { buildValue } from "./values.ts";

/** What to throw when a hook has thrown. */
function hookFailure(cause: unknown, offset: number | undefined, hook: string): Refusal {
  if (cause instanceof Rejection) {
    const [{ code = "CheckFailed", message }] = cause.findings;
    return new Refusal(code, offset, cause.message, { below: cause.path, cause: cause.cause, notice: message });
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

export function checkBuilder({ constraints }: CheckDefinition): Make {
  const check = checkerFor(constraints);
  return (build, record) => {
    const value = buildValue(build, record);
    let breach: Breach | undefined;
    try {
      breach = check(value, build.call.options);
    } catch (cause) {
      throw hookFailure(cause, build.words[record + 2], "the test");
    }
    if (breach !== undefined) {
      const code = breach.isFormat ? "InvalidFormat" : "CheckFailed";
      throw new Refusal(code, build.words[record + 2], breach.message, {
        expected: breach.expected,
        notice: breach.message,
        below: breach.path,
      });
    }
    return value;
  };
}

export function customBuilder({ parse }: CustomDefinition): Make {
  return (build, record) => {
    const value = buildValue(build, record);
    try {
      return parse(value, build.call.options);
    } catch (cause) {
      throw hookFailure(cause, build.words[record + 2], "the parse hook");
    }
  };
}

export function fromTokensBuilder({ parse }: FromTokensDefinition): Make {
  return (build, record) => {
    const offset = build.words[record + 2];
    const tokens = new TextTokens(buildString(build, record), build.call);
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

export function defaultBuilder(name: string, { make, isHook }: FieldDefault): Make {
  if (!isHook) return make;
  return () => {
    try {
      return make();
    } catch (cause) {
      throw hookFailure(cause, undefined, `the default of ${quote(name)}`);
    }
  };
}
