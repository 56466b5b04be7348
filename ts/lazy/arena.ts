// Arenas, and the calls whose results may have lazy parts.

import { ArenaMemory } from "../base/core/arena-memory.ts";
import { checkOptionNames } from "../base/option-checks.ts";
import type { Input, ParseOptions } from "../definitions/options.ts";
import { limitOf, settingsOf } from "../definitions/settings.ts";
import type { Type } from "../definitions/type.ts";
import { read } from "../read/calls.ts";
import { textOf } from "../read/input/text-of.ts";
import { planOf } from "../read/plan/plan.ts";
import { type LazyHome, Reading } from "../read/reading.ts";
import { readShort, shortLength } from "../read/short.ts";
import { homeIn, OwnHome } from "./value.ts";

/** Where a runtime lacks the symbol, compilers of `using` look for this one. */
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");

let homeOf: (arena: Arena) => LazyHome;

/**
 * Holds the lazy parts of many results, to be freed together.
 *
 * @example
 * using arena = new Arena();
 * for (const message of batch) handle(parseFromSliceLeaky(Post, arena, message));
 * arena.reset();
 */
export class Arena {
  readonly #memory: ArenaMemory;
  readonly #home: LazyHome;

  /** A parse that would take `bytesUsed` past `maxBytes` fails with `OutOfMemory`. */
  constructor(options: { readonly maxBytes?: number | undefined } = {}) {
    checkOptionNames(options, ["maxBytes"]);
    this.#memory = new ArenaMemory(limitOf("maxBytes", options.maxBytes ?? Number.POSITIVE_INFINITY));
    this.#home = homeIn(() => this.#memory);
  }

  static {
    homeOf = (arena) => {
      if (!(arena instanceof Arena))
        throw new TypeError("Expected an Arena, as in parseFromSliceLeaky(type, arena, input)");
      arena.#memory.checkAlive();
      return arena.#home;
    };
  }

  /** How many bytes the lazy values in the arena take. */
  get bytesUsed(): number {
    this.#memory.checkAlive();
    return this.#memory.bytesUsed;
  }

  /** How many bytes of linear memory the arena holds. */
  get capacity(): number {
    this.#memory.checkAlive();
    return this.#memory.capacity;
  }

  /** Frees every value in the arena. `mode` says how much memory to keep for the next ones. */
  reset(mode: "retainCapacity" | "freeAll" | { readonly retainWithLimit: number } = "retainCapacity"): void {
    this.#memory.checkAlive();
    if (mode === "retainCapacity") this.#memory.reset(Number.POSITIVE_INFINITY);
    else if (mode === "freeAll") this.#memory.reset(0);
    else if (typeof mode === "object") this.#memory.reset(limitOf("retainWithLimit", mode?.retainWithLimit));
    else throw new TypeError('The mode must be "retainCapacity", "freeAll" or { retainWithLimit: bytes }');
  }

  /** Frees the arena and every value in it. A second call does nothing. */
  deinit(): void {
    this.#memory.end();
  }

  declare [Symbol.dispose]: () => void;

  static {
    Arena.prototype[DISPOSE] = Arena.prototype.deinit;
  }
}

/**
 * What `parseFromSlice` returns.
 *
 * @example
 * using parsed: Parsed<Value> = parseFromSlice(t.value, bytes);
 */
export interface Parsed<T> extends Disposable {
  readonly value: T;
  /** In bytes of UTF-8: all of the input, or under `allowTrailingData` up to the end of the value. */
  readonly bytesRead: number;
  /** Frees the lazy parts of `value`. A second call does nothing. */
  deinit(): void;
}

class OwningResult<T> implements Parsed<T> {
  readonly value: T;
  readonly bytesRead: number;
  readonly #memory: ArenaMemory | undefined;

  constructor(value: T, bytesRead: number, memory: ArenaMemory | undefined) {
    this.value = value;
    this.bytesRead = bytesRead;
    this.#memory = memory;
  }

  deinit(): void {
    this.#memory?.end();
  }

  declare [Symbol.dispose]: () => void;

  static {
    OwningResult.prototype[DISPOSE] = OwningResult.prototype.deinit;
  }
}

/**
 * Parses, checks and renames in one pass. The result owns its lazy parts; without any, it holds no linear memory.
 *
 * @example
 * using parsed = parseFromSlice(Post, bytes, { ignoreUnknownFields: true });
 * console.log(parsed.value.id);
 */
export function parseFromSlice<T>(type: Type<T>, input: Input, options?: ParseOptions): Parsed<T> {
  const short = readShort(type, input, options) as T;
  if (short !== undefined) return new OwningResult(short, shortLength(), undefined);
  const settings = settingsOf(options);
  const plan = planOf(type, settings.aliases);
  const home = plan.isSelfContained ? undefined : new OwnHome();
  const reading = new Reading(settings, home);
  try {
    const value = reading.read(plan, textOf(input, settings, plan)) as T;
    return new OwningResult(value, reading.bytesRead, home?.memory);
  } catch (error) {
    home?.memory?.end();
    throw error;
  }
}

/**
 * Like `parseFromSlice`, with the lazy parts in `arena` until its next `reset` or its `deinit`.
 *
 * @example
 * const post = parseFromSliceLeaky(Post, arena, message);
 */
export function parseFromSliceLeaky<T>(type: Type<T>, arena: Arena, input: Input, options?: ParseOptions): T {
  const home = homeOf(arena);
  const value = readShort(type, input, options);
  return (value === undefined ? read(type, input, options, home) : value) as T;
}
