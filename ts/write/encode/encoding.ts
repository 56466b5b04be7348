// The state of one pass that checks a value as its writer would, and makes the plain value that its text stands for.

import { isStackOverflow } from "../../base/errors/stack.ts";
import type { Origins } from "../../definitions/equality.ts";
import type { StringifyOptions } from "../../definitions/options.ts";

/** Gives `undefined` if the type's writer would refuse `value`. `depth` more arrays and objects may open. */
export type Encoder = (value: unknown, run: Encoding, depth: number) => unknown;

export class Encoding {
  readonly options: StringifyOptions;
  readonly maxDepth: number;
  /** Whether `JSON.stringify` of the result gives the writer's text. If not, the result only shows that the value fits. */
  isExact: boolean;
  /** How many unions are trying an arm. While any is, `outcomes` caches the results of the unions within it. */
  openUnions = 0;
  outcomes: Map<Encoder, Map<unknown, unknown>> | undefined = undefined;
  /** What hooks made each value from. It is recorded once a `unique` rule is met. */
  origins: Origins | undefined = undefined;

  constructor(options: StringifyOptions, maxDepth: number, isExact: boolean) {
    this.options = options;
    this.maxDepth = maxDepth;
    this.isExact = isExact;
  }

  /** Gives `result`, and notes that only the writer can produce its text. */
  rough<T>(result: T): T {
    this.isExact = false;
    return result;
  }
}

const TOO_DEEP = {};

/** The depth within an array or object. A value that is too deep ends the whole pass, since it may hold itself. */
export function within(depth: number): number {
  if (depth <= 0) throw TOO_DEEP;
  return depth - 1;
}

/** Takes a hook's exception as a refusal, so that another arm may be tried. Running too deep is thrown on. */
export function refusedBy(thrown: unknown): undefined {
  if (thrown === TOO_DEEP || isStackOverflow(thrown)) throw thrown;
}

/** Gives `undefined` for a value that does not fit, is too deep, or throws when it is read. */
export function encodeWhole(encode: Encoder, value: unknown, run: Encoding, depth = run.maxDepth): unknown {
  try {
    return encode(value, run, depth);
  } catch {
    return undefined;
  }
}
