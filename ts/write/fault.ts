import { describeValue } from "../base/errors/describe.ts";
import { JsonError, partsOf } from "../base/errors/json-error.ts";
import { Rejection } from "../base/errors/rejection.ts";

type Problem =
  | {
      readonly kind: "mismatch";
      readonly expected: string;
      readonly value: unknown;
      readonly hint?: string | undefined;
    }
  | { readonly kind: "unwritable"; readonly detail: string }
  | { readonly kind: "hook"; readonly cause: unknown }
  /** Without `maxDepth`, it was the call stack that ran out. */
  | { readonly kind: "depth"; readonly value: unknown; readonly maxDepth: number | undefined };

/** Why a value was refused. Cheap to make, since a union makes one for each arm that does not fit. */
export interface Fault {
  readonly problem: Problem;
  /** The outermost step of the path. */
  readonly step?: Step | undefined;
  readonly length: number;
}

interface Step {
  readonly key: string | number;
  /** The array or object that has the key. */
  readonly holder: unknown;
  readonly next: Step | undefined;
}

export function faultOf(problem: Problem): Fault {
  return { problem, step: undefined, length: 0 };
}

export function faultUnder(fault: Fault, key: string | number, holder?: unknown): Fault {
  return { problem: fault.problem, step: { key, holder, next: fault.step }, length: fault.length + 1 };
}

export function toError(fault: Fault): JsonError {
  const steps: Step[] = [];
  for (let step = fault.step; step !== undefined; step = step.next) steps.push(step);
  const path = steps.map((step) => step.key);
  const { problem } = fault;
  switch (problem.kind) {
    case "mismatch": {
      const { expected, value, hint } = problem;
      const found = describeValue(value);
      const detail = `expected ${expected}, found ${found}${hint === undefined ? "" : `. ${hint}`}`;
      return new JsonError("InvalidValue", detail, { path, expected, found });
    }
    case "unwritable":
      return new JsonError("InvalidValue", problem.detail, { path });
    case "hook": {
      const { cause } = problem;
      if (cause instanceof Rejection)
        return new JsonError("InvalidValue", cause.message, { path: [...path, ...cause.path] });
      // An InvalidValue without a place is the hook's own refusal, and not the failure of a call inside it.
      if (cause instanceof JsonError && cause.code === "InvalidValue" && partsOf(cause).path === undefined) {
        return new JsonError("InvalidValue", partsOf(cause).detail, { path, cause });
      }
      const message = (cause as Error | undefined)?.message;
      const detail = typeof message === "string" ? message : `a hook threw ${describeValue(cause)}`;
      return new JsonError("HookFailed", detail, { path, cause });
    }
    case "depth": {
      const repeat = firstRepeat([...steps.map((step) => step.holder), problem.value]);
      if (repeat > 0)
        return new JsonError("InvalidValue", "a cycle: the value holds itself", { path: path.slice(0, repeat) });
      if (problem.maxDepth === undefined)
        return new JsonError("TooDeep", "nested too deep for the call stack", { path });
      return new JsonError("TooDeep", `nested more than ${problem.maxDepth} deep. Raise maxDepth to allow it`, {
        path,
      });
    }
  }
}

function firstRepeat(holders: readonly unknown[]): number {
  const seen = new Set<unknown>();
  return holders.findIndex((holder) => holder !== undefined && seen.size === seen.add(holder).size);
}
