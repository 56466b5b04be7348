// Follows the tokens of one document, and keeps its value so far. The core reads each finished value, and the arrays
// and objects around those are assembled here, so the work for a chunk does not depend on what came before.

import { JsonError } from "../../base/errors/json-error.ts";
import { Class, Flags } from "../../base/generated/abi.ts";
import { decodeLoosely } from "../../base/unicode.ts";
import type { Definition } from "../../definitions/definition.ts";
import type { Settings } from "../../definitions/settings.ts";
import type { TokenType } from "../../definitions/tokens.ts";
import type { Steps } from "../../lazy/path.ts";
import { startsValue } from "../../read/builders/token-batch.ts";
import type { PlanNode } from "../../read/plan/nodes.ts";
import { tagKeysOf } from "../../read/plan/words.ts";
import type { TextWindow } from "../input/window.ts";
import { Tokenizer } from "../tokens/tokenizer.ts";
import {
  armFor,
  type Container,
  containerFor,
  matchesByCase,
  NOTHING,
  objectArmsOf,
  type Target,
  tagAt,
  targetOf,
} from "./containers.ts";
import { Parts } from "./parts.ts";

const LETTER_N = 0x6e;

/** An array or an object that is open. */
interface Level {
  readonly node: PlanNode;
  readonly start: number;
  container: Container | undefined;
  /** Holds the members of a union whose arm is not known yet. They are read once a tag has picked the arm. */
  awaited?: Awaited | undefined;
  /** A fault within it must wait: the union may report another, or an exact key may overrule a tag in another case. */
  isTentative?: boolean;
}

interface Awaited {
  readonly union: Target;
  readonly members: [key: string, start: number, end: number][];
  /** The arms of a `t.union` that no member has ruled out. */
  arms: readonly Target[];
}

/** A value that is read in one piece. */
interface Leaf {
  /** Without a node, the value is only skipped. */
  readonly node: PlanNode | undefined;
  readonly start: number;
  /** For a string that is shown as it grows: its characters up to the offset `shown`. */
  text: string | typeof NOTHING;
  shown: number | undefined;
}

/** The value of a document that is still arriving. */
export interface Growing {
  readonly isDone: boolean;
  /** What the next snapshot costs, in keys to copy. */
  readonly width: number;
  advance(): void;
  snapshot(): unknown;
}

export class Assembler implements Growing {
  isDone = false;
  readonly #root: PlanNode;
  readonly #settings: Readonly<Settings>;
  readonly #tokens: Tokenizer;
  readonly #parts: Parts;
  readonly #levels: Level[] = [];
  #leaf: Leaf | undefined;
  #whole: unknown = NOTHING;
  #snapshot: unknown = NOTHING;
  #isChanged = false;
  /** Set after a fault that only the whole document can confirm. The document is then read again once it has ended. */
  #deferredStart: number | undefined;

  constructor(root: PlanNode, window: TextWindow, settings: Readonly<Settings>) {
    window.keepsAll = true;
    this.#root = root;
    this.#settings = settings;
    this.#tokens = new Tokenizer(window, settings);
    this.#parts = new Parts(window, settings);
  }

  get width(): number {
    const isCopied = this.#whole === NOTHING && this.#deferredStart === undefined;
    return isCopied ? this.#levels.reduce((sum, { container }) => sum + (container?.width ?? 0), 0) : 0;
  }

  /** The value so far, or `NOTHING`. It is the same object for as long as nothing is added. */
  snapshot(): unknown {
    if (this.#whole !== NOTHING) return this.#whole;
    if (this.#isChanged && this.#deferredStart === undefined) {
      this.#snapshot = this.#levels.reduceRight<unknown>(
        (inner, { container }) => (container === undefined ? NOTHING : container.snapshot(inner)),
        this.#leaf === undefined ? NOTHING : this.#leaf.text,
      );
    }
    this.#isChanged = false;
    return this.#snapshot;
  }

  /** Consumes everything in the window. */
  advance(): void {
    while (!this.isDone && (this.#leaf === undefined ? this.#takeToken() : this.#takeLeaf(this.#leaf)));
  }

  #takeToken(): boolean {
    const tokens = this.#tokens;
    const type = tokens.peek();
    if (type === undefined) return false;
    const start = this.#deferredStart;
    if (type === "endOfDocument") {
      if (start !== undefined)
        this.#whole = this.#parts.read(definitionAt(this.#root), start, tokens.settledOffset, []);
      this.isDone = true;
    } else if (start === undefined && tokens.isAtValue && startsValue(type)) this.#begin(type);
    else if (tokens.next() === undefined) return false;
    else if (start === undefined && !startsValue(type)) this.#close();
    return true;
  }

  #begin(type: TokenType): void {
    const { steps, window } = this.#tokens;
    const start = window.offset;
    const node =
      steps.length === 0
        ? this.#root
        : this.#levels[steps.length - 1].container?.begin(steps[steps.length - 1], type === "null");
    if (node !== undefined && type.endsWith("Begin") && this.#open(node, start, type === "arrayBegin")) return;
    const kind = type === "string" && node && targetOf(node, Class.string).node.definition.kind;
    this.#leaf = { node, start, text: NOTHING, shown: kind === "string" || kind === "any" ? start + 1 : undefined };
  }

  #open(node: PlanNode, start: number, isArray: boolean): boolean {
    const target = targetOf(node, isArray ? Class.array : Class.object);
    const container = containerFor(target, isArray, this.#settings);
    const arms = isArray ? [] : objectArmsOf(target);
    const awaitsTag = !isArray && (target.node.definition.kind === "discriminated" || arms.length > 0);
    if (container === undefined && !awaitsTag) return false;
    // The bracket has already arrived, so `next` cannot ask for more input.
    this.#tokens.next();
    this.#levels.push({
      node,
      start,
      container,
      awaited: awaitsTag ? { union: target, members: [], arms } : undefined,
    });
    this.#isChanged ||= !awaitsTag;
    return true;
  }

  #close(): void {
    const { node, start, container } = this.#levels[this.#levels.length - 1];
    const assembled = container === undefined ? NOTHING : container.finish();
    const value = assembled === NOTHING ? this.#read(node, start, this.#tokens.settledOffset) : assembled;
    this.#levels.pop();
    this.#add(value);
  }

  #takeLeaf(leaf: Leaf): boolean {
    const tokens = this.#tokens;
    if (!tokens.skipValue()) {
      this.#grow(leaf);
      return false;
    }
    this.#leaf = undefined;
    const level = this.#levels.at(-1);
    if (leaf.node !== undefined) this.#add(this.#read(leaf.node, leaf.start, tokens.settledOffset));
    else if (level?.awaited !== undefined) this.#awaitTag(level, level.awaited, leaf.start);
    return true;
  }

  #grow(leaf: Leaf): void {
    if (leaf.shown === undefined) return;
    try {
      const { text, end } = this.#parts.characters(leaf.shown);
      this.#isChanged ||= text !== "" || leaf.text === NOTHING;
      leaf.text = leaf.text === NOTHING ? text : leaf.text + text;
      leaf.shown = end;
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      // The tokenizer reports this fault when it reaches the end of the string.
      leaf.shown = undefined;
    }
  }

  #awaitTag(level: Level, awaited: Awaited, start: number): void {
    const { steps, window, settledOffset: end } = this.#tokens;
    const { union, members } = awaited;
    const key = steps.at(-1) as string;
    members.push([key, start, end]);
    let arm: Target | undefined;
    if (union.node.definition.kind === "union") {
      awaited.arms = awaited.arms.filter((each) => this.#allows(tagAt(each, key), start, end));
      if (awaited.arms.length > 1) return;
      level.isTentative = true;
      arm = awaited.arms[0];
    } else {
      const tagKeys = tagKeysOf(union.node);
      const isExact = tagKeys.includes(key);
      if (!isExact && !matchesByCase(tagKeys, key, this.#settings)) return;
      level.isTentative = !isExact;
      arm = armFor(union, decodeLoosely(window.bytes.subarray(start, end)));
    }
    level.awaited = undefined;
    const container = arm && containerFor(arm, false, this.#settings);
    if (container === undefined) return;
    level.container = container;
    for (const [name, from, to] of members) {
      const node = container.begin(name, window.bytes[from] === LETTER_N);
      if (node !== undefined) this.#add(this.#read(node, from, to, [...steps.slice(0, -1), name]));
    }
  }

  /** A `null` rules nothing out, since an option may make it a missing key. */
  #allows(tag: PlanNode | undefined, start: number, end: number): boolean {
    if (tag === undefined || this.#tokens.window.bytes[start] === LETTER_N) return true;
    return this.#parts.fits(definitionAt(tag), start, end);
  }

  #add(value: unknown): void {
    if (this.#deferredStart !== undefined) return;
    this.#isChanged = true;
    if (this.#levels.length === 0) this.#whole = value;
    else this.#levels.at(-1)?.container?.add(value);
  }

  #read(node: PlanNode, start: number, end: number, steps: Steps = this.#tokens.steps): unknown {
    if (this.#deferredStart !== undefined) return NOTHING;
    try {
      return this.#parts.read(definitionAt(node), start, end, steps);
    } catch (error) {
      // The error may have to wait: there may be more faults to list, or a later key may replace this value or its
      // type.
      const { maxIssues, flags } = this.#settings;
      const isTentative = this.#levels.slice(0, steps.length).some((level) => level.isTentative);
      const mustWait = steps.length > 0 && (maxIssues > 0 || (flags & Flags.useLast) !== 0 || isTentative);
      if (!mustWait || !(error instanceof JsonError)) throw error;
      this.#deferredStart = this.#levels[0].start;
      return NOTHING;
    }
  }
}

/** Every node of an ordinary plan stands for a type, so it has a definition. */
function definitionAt(node: PlanNode): Definition {
  return node.definition as Definition;
}
