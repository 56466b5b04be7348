import { OPEN_BRACE, OPEN_BRACKET } from "../base/ascii.ts";
import { ArenaMemory, type Block } from "../base/core/arena-memory.ts";
import type { Engine } from "../base/core/engine.ts";
import { Tape } from "../base/core/tape.ts";
import { mismatch } from "../base/errors/issue.ts";
import { printable, quote } from "../base/errors/printable.ts";
import { closestName } from "../base/errors/spelling.ts";
import { Flags } from "../base/generated/abi.ts";
import { ANY, type Definition } from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import { INTEGER_RANGES } from "../definitions/number-formats.ts";
import type { ParseOptions } from "../definitions/options.ts";
import { type Settings, settingsOf } from "../definitions/settings.ts";
import type { Type } from "../definitions/type.ts";
import { excerpt } from "../read/explain/place.ts";
import { type Plan, planFor } from "../read/plan/plan.ts";
import { type LazyHome, Reading } from "../read/reading.ts";
import { inherit } from "./inherit.ts";
import { LazyDocument } from "./lazy-document.ts";
import { type NumberArray, unpackInto } from "./unpack-into.ts";

/**
 * As std.json divides values: an `integer` fits 64 signed bits, and a `numberString` fits neither that nor a double.
 *
 * @example
 * const isContainer = (kind: ValueKind) => kind === "array" || kind === "object";
 */
export type ValueKind = "null" | "bool" | "integer" | "float" | "numberString" | "string" | "array" | "object";

/** A value's document, and its entry on that document's tape. */
export interface Position {
  readonly document: LazyDocument;
  readonly entry: number;
}

export let valueAt: (document: LazyDocument, entry: number) => Value;
/** Throws `UseAfterFree` if the value's arena has been reset or freed. */
export let positionOf: (value: Value) => Position;

const MAX_INSPECTED = 200;

/**
 * A part of a document that stays in an arena, checked but not decoded. Parse `t.value` to get one.
 *
 * @example
 * using parsed = parseFromSlice(t.value, body);
 * const name = parsed.value.get("users").index(0).get("name").unpack(t.string);
 */
export class Value {
  readonly #document: LazyDocument;
  readonly #entry: number;

  private constructor(document: unknown, entry: number) {
    if (!(document instanceof LazyDocument)) throw new TypeError("A Value comes from parsing t.value");
    this.#document = document;
    this.#entry = entry;
  }

  static {
    valueAt = (document, entry) => new Value(document, entry);
    positionOf = (value) => {
      if (!(value instanceof Value)) throw new TypeError("Expected a lazy Value, which comes from parsing t.value");
      value.#document.tape.checkAlive();
      return { document: value.#document, entry: value.#entry };
    };
  }

  get kind(): ValueKind {
    const { tape } = this.#document;
    tape.checkAlive();
    return KINDS[String.fromCharCode(tape.firstByte(this.#entry))] ?? numberKind(tape.raw(this.#entry));
  }

  /** The count of an array's elements, or of an object's keys. */
  get length(): number {
    const bracket = this.kind === "object" ? OPEN_BRACE : OPEN_BRACKET;
    return this.#open(bracket, "an array or an object").count(this.#entry);
  }

  /** The member under `key`, or `InvalidKey`. */
  get(key: string): Value {
    const document = this.#open(OPEN_BRACE, "an object");
    const entry = document.child(this.#entry, checkedKey(key));
    if (entry !== undefined) return new Value(document, entry);
    const members = document.members(this.#entry);
    const guess = members.size > 1000 ? undefined : closestName(key, members.keys());
    const detail = `the object has no key ${quote(key)}${guess === undefined ? "" : `: did you mean ${quote(guess)}?`}`;
    throw document.errorAt(this.#entry, { code: "InvalidKey", detail, path: [key] });
  }

  /** The element at `index`, or `OutOfBounds`. */
  index(index: number): Value {
    const document = this.#open(OPEN_BRACKET, "an array");
    if (typeof index !== "number") throw new TypeError("An index must be a number: use get for a key");
    const entry = Number.isInteger(index) && index >= 0 ? document.child(this.#entry, index) : undefined;
    if (entry !== undefined) return new Value(document, entry);
    throw document.errorAt(this.#entry, {
      code: "OutOfBounds",
      detail: `the array has a length of ${this.length}`,
      path: [index],
    });
  }

  /** Whether this is an object with `key`. */
  has(key: string): boolean {
    this.#document.tape.checkAlive();
    return this.#document.child(this.#entry, checkedKey(key)) !== undefined;
  }

  /** The keys of an object, in the order of the text. */
  keys(): string[] {
    return [...this.#open(OPEN_BRACE, "an object").members(this.#entry).keys()];
  }

  /** The members of an object, in the order of the text. */
  entries(): IterableIterator<[key: string, value: Value]> {
    const document = this.#open(OPEN_BRACE, "an object");
    return whileAlive(document, document.members(this.#entry), ([key, entry]) => [key, new Value(document, entry)]);
  }

  /** The elements of an array. */
  [Symbol.iterator](): IterableIterator<Value> {
    const document = this.#open(OPEN_BRACKET, "an array (an object has entries())");
    return whileAlive(document, document.elements(this.#entry), (entry) => new Value(document, entry));
  }

  /** Decodes this value as `type`. Lazy parts of the result live in the same arena. */
  unpack<T>(type: Type<T>, options?: ParseOptions): T {
    return unpackAt(positionOf(this), definitionOf(type), options) as T;
  }

  /** Fills the start of `target` from an array of numbers, or a `Uint8Array` from a string, and returns the count. */
  unpackInto(target: NumberArray): number {
    const position = positionOf(this);
    return unpackInto(position.document, position.entry, target, (definition) =>
      unpackAt(position, definition, undefined),
    );
  }

  /** The source text. */
  raw(): string {
    this.#document.tape.checkAlive();
    return this.#document.tape.raw(this.#entry);
  }

  /** The plain value, as `t.any` reads it. */
  toJSON(): unknown {
    return unpackAt(positionOf(this), ANY, undefined);
  }

  toString(): string {
    return this.raw();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const { tape } = this.#document;
    if (!tape.block.isAlive) return "Value <freed>";
    const [start, end] = [tape.start(this.#entry), tape.end(this.#entry)];
    const text = excerpt(tape.view(start, end), 0, MAX_INSPECTED).replace(/\s*[\r\n]\s*/g, " ");
    return `Value <${this.kind}> ${printable(text)}${end - start > MAX_INSPECTED ? "…" : ""}`;
  }

  #open(bracket: number, expected: string): LazyDocument {
    const document = this.#document;
    document.tape.checkAlive();
    if (document.tape.firstByte(this.#entry) === bracket) return document;
    throw document.errorAt(this.#entry, mismatch("UnexpectedToken", expected, `a value of kind ${this.kind}`));
  }
}

const KINDS: Readonly<Record<string, ValueKind | undefined>> = {
  "{": "object",
  "[": "array",
  '"': "string",
  t: "bool",
  f: "bool",
  n: "null",
};

function numberKind(text: string): ValueKind {
  if (text === "-0" || /[NI]/.test(text)) return "float";
  if (/[.eE]/.test(text)) return Number.isFinite(Number(text)) ? "float" : "numberString";
  const [min, max] = INTEGER_RANGES.i64;
  return text.length < 19 || (text.length < 21 && BigInt(text) >= min && BigInt(text) <= max)
    ? "integer"
    : "numberString";
}

function checkedKey(key: string): string {
  if (typeof key !== "string") throw new TypeError("A key must be a string: use index for an element");
  return key;
}

/** This is not a generator, because a generator would report that it is done once it has thrown. */
function whileAlive<From, To>(
  { tape }: LazyDocument,
  items: Iterable<From>,
  make: (item: From) => To,
): IterableIterator<To> {
  const source = items[Symbol.iterator]();
  // The prototype of all iterators, which has `map` and the like where the runtime does.
  const iterator: IterableIterator<To> = Object.create(Object.getPrototypeOf(Object.getPrototypeOf(source)));
  iterator.next = () => {
    tape.checkAlive();
    const step = source.next();
    return step.done ? step : { value: make(step.value), done: false };
  };
  return iterator;
}

export function homeIn(arena: () => ArenaMemory): LazyHome {
  return { keep: (engine) => arena().keep(engine), valueAt: rootValue };
}

/** An arena that is made only if a lazy value needs it. */
export class OwnHome implements LazyHome {
  memory: ArenaMemory | undefined = undefined;
  readonly valueAt = rootValue;

  keep(engine: Engine): Block {
    this.memory ??= new ArenaMemory(Number.POSITIVE_INFINITY);
    return this.memory.keep(engine);
  }
}

function rootValue(block: Block, header: number, { flags, settings }: Reading): Value {
  return valueAt(new LazyDocument(new Tape(block, header, (flags & Flags.loneSurrogates) !== 0), settings), 0);
}

export function unpackAt(
  { document, entry }: Position,
  definition: Definition,
  options: ParseOptions | undefined,
): unknown {
  const settings = inherit(settingsOf(options), document.settings);
  return unpackWith(planFor(definition, settings.aliases), settings, document, entry);
}

export function unpackWith(plan: Plan, settings: Readonly<Settings>, document: LazyDocument, entry: number): unknown {
  if (plan.node.definition.kind === "value") return valueAt(document.under(settings), entry);
  const home = plan.hasLazyValues || plan.hasHooks ? homeIn(() => document.tape.block.arena) : undefined;
  try {
    return new Reading(settings, home).read(plan, document.tape.textOf(entry));
  } catch (thrown) {
    throw document.relocate(entry, thrown);
  }
}
