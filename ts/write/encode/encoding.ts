// The state of one pass that checks a value as its writer would, and makes the plain value that its text stands for.

import { isStackOverflow } from "../../base/errors/stack.ts";
import type { Origins } from "../../definitions/equality.ts";
import type { StringifyOptions } from "../../definitions/options.ts";

/** Gives `undefined` if the type's writer would refuse `value`. `depth` more arrays and objects may open. */
export type Encoder = (value: unknown, run: Encoding, depth: number) => unknown;

export class Encoding {
  readonly options: StringifyOptions;
  readonly maxDepth: number;
  /** Whether `JSON.stringify` gives the writer's very text for the result. Once not, the result may be rough. */
  isExact: boolean;
  /** How many unions may come back to the value at hand, and what the unions within them have found so far. */
  openUnions = 0;
  outcomes: Map<Encoder, Map<unknown, unknown>> | undefined = undefined;
  /** Kept from the first `unique` rule on. */
  origins: Origins | undefined = undefined;

  constructor(options: StringifyOptions, maxDepth: number, isExact: boolean) {
    this.options = options;
    this.maxDepth = maxDepth;
    this.isExact = isExact;
  }

  /** For a result that only the writer can spell. */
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

/** For what a hook has thrown, after which another arm of a union may still fit. */
export function refusedBy(thrown: unknown): undefined {
  if (thrown === TOO_DEEP || isStackOverflow(thrown)) throw thrown;
}

/** A value that cannot be read, or is too deep, does not fit. */
export function encodeWhole(encode: Encoder, value: unknown, run: Encoding, depth = run.maxDepth): unknown {
  try {
    return encode(value, run, depth);
  } catch {
    return undefined;
  }
}
