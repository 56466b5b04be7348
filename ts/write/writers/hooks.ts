import type { CheckDefinition, CustomDefinition, FromTokensDefinition } from "../../definitions/definition.ts";
import { checkerFor, fastPathFor } from "../../definitions/rules.ts";
import type { Writer } from "../output.ts";
import { TokenOutput, type WriterLookup } from "../token-output.ts";

export function checkWriter(definition: CheckDefinition, write: Writer): Writer {
  const [plainlyKeeps, check] = [fastPathFor(definition.constraints), checkerFor(definition)];
  const { unique } = definition.constraints;
  return (out, value) => {
    if (unique) out.origins ??= new Map();
    // The value is written first, so that the rules only see a value of their type.
    if (!write(out, value)) return false;
    if (plainlyKeeps(value)) return true;
    try {
      const issue = check(value, undefined, out.origins);
      if (issue === undefined) return true;
      return issue.expected === undefined
        ? out.unwritable(`${issue.message}`)
        : out.mismatch(issue.expected, value, issue.advice);
    } catch (cause) {
      return out.hookThrew(cause);
    }
  };
}

function withoutHook(name: string): Writer {
  return (out) => out.unwritable(`this ${name} has no stringify hook, so it cannot be written`);
}

export function customWriter({ stringify }: CustomDefinition, write: Writer): Writer {
  if (stringify === undefined) return withoutHook("t.custom");
  return (out, value) => {
    let inner: unknown;
    try {
      inner = stringify(value, out.settings.options);
    } catch (cause) {
      return out.hookThrew(cause);
    }
    if (value !== inner) out.origins?.set(value, inner);
    return write(out, inner) || out.madeFrom(inner, value);
  };
}

export function fromTokensWriter({ stringify }: FromTokensDefinition, writerOf: WriterLookup): Writer {
  if (stringify === undefined) return withoutHook("t.fromTokens");
  return (out, value) => {
    const tokens = new TokenOutput(out, writerOf, value);
    try {
      stringify(tokens.writer(), value, out.settings.options);
      tokens.checkComplete();
      return true;
    } catch (cause) {
      const issue = tokens.issueBehind(cause);
      return issue === undefined ? out.hookThrew(cause) : out.fail(issue);
    } finally {
      tokens.close();
    }
  };
}
