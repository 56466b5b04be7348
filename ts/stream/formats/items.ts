// The format in which the records are the members of one array or object, somewhere in one document.

import { isSameInAnyCase } from "../../base/ascii.ts";
import type { JsonErrorCode } from "../../base/errors/issue.ts";
import { mismatch } from "../../base/errors/issue.ts";
import { errorOf, JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";
import { Flags, Layout } from "../../base/generated/abi.ts";
import type { Settings } from "../../definitions/settings.ts";
import type { TokenType } from "../../definitions/tokens.ts";
import type { Steps } from "../../lazy/path.ts";
import { startsValue } from "../../read/builders/token-batch.ts";
import type { TextWindow } from "../input/window.ts";
import { Tokenizer } from "../tokens/tokenizer.ts";
import type { Envelope } from "./envelope.ts";
import { type Format, isMismatch } from "./format.ts";
import { EVERY, formatRoute, type Route } from "./item-path.ts";
import { truncatedNumber } from "./lines.ts";

export type Container = "array" | "object";

const FOUND: Partial<Record<TokenType, string>> = {
  arrayBegin: "an array",
  objectBegin: "an object",
  string: "a string",
  number: "a number",
};

/** An index in the path needs an array, and a key needs an object. */
const HOLDERS: Partial<Record<string, Container>> = { number: "array", string: "object" };

/**
 * Follows a path down the document to the records. Values off the path are checked and skipped whole, so every open
 * container is on the path. The methods that return a boolean return false when they need more input.
 */
export class Items extends Tokenizer implements Format {
  isDone = false;
  readonly #path: Route;
  readonly #container: Container | undefined;
  /** Collects the text around the records, if the caller asked for it. */
  readonly #envelope: Envelope | undefined;
  /** How deep the path has been entered. It does not fall when a container closes, which reveals a repeated key. */
  #entered = 0;
  /** Set when an array stands where an object should. The error depends on whether the array proves empty. */
  #misplacedArray: ((isEmpty: boolean) => JsonError) | undefined;
  /** Whether a key of the innermost object on the path differed from the path's key only in case. */
  #hasMetOtherCase = false;

  constructor(
    window: TextWindow,
    settings: Readonly<Settings>,
    path: Route,
    container: Container | undefined,
    envelope: Envelope | undefined,
  ) {
    super(window, settings);
    this.#envelope = envelope;
    this.#path = path;
    this.#container = container;
  }

  get layout(): number {
    return this.isInArray ? Layout.elements : Layout.members;
  }

  seek(): boolean {
    if (this.isDone) return false;
    const isAtRecord = this.#seekRecord();
    if (this.isDone) this.#envelope?.finish();
    else this.#envelope?.catchUp();
    return isAtRecord;
  }

  #seekRecord(): boolean {
    while (!this.isDone) {
      if (this.isSkipping && !this.skipValue()) return false;
      const type = this.peek();
      if (type === undefined) return false;
      if (this.#misplacedArray !== undefined) {
        const isEmpty = type === "arrayEnd";
        if (!isEmpty || !this.#has(Flags.looseEmpty)) throw this.#misplacedArray(isEmpty);
        this.#misplacedArray = undefined;
      }
      const isValue = this.isAtValue && startsValue(type);
      if (isValue && this.steps.length > this.#path.length) return true;
      if (!(isValue ? this.#approach(type) : this.#passToken(type))) return false;
    }
    return false;
  }

  /** Enters the value if it is on the path, and skips it if not. */
  #approach(type: TokenType): boolean {
    const height = this.steps.length;
    if (this.#path[height - 1] === EVERY) this.#entered = height;
    else if (height > 0 && !this.#takesStep(this.steps[height - 1], this.#path[height - 1])) return this.skipValue();
    if (height < this.#entered) {
      if (this.#has(Flags.useFirst)) return this.skipValue();
      const advice = 'Pass duplicateFieldBehavior: "useFirst" to allow that: a stream cannot take records back';
      throw this.#error("DuplicateField", `the object has this key of the path twice. ${advice}`, this.steps);
    }
    const step = this.#path[height];
    const wanted = step === undefined ? this.#container : HOLDERS[typeof step];
    if (wanted === undefined ? !type.endsWith("Begin") : type !== `${wanted}Begin`) {
      // An empty container is acceptable only if the path needs no particular key or index in it.
      const mayBeEmpty = step === undefined || step === EVERY;
      const isNull = mayBeEmpty && type === "null";
      if (mayBeEmpty && type === "arrayBegin") this.#misplacedArray = this.#mismatch(wanted, type);
      else if (!isNull || !this.#has(Flags.looseEmpty)) throw this.#mismatch(wanted, type)(isNull);
    }
    this.#entered++;
    this.#hasMetOtherCase = false;
    if (type === "null") return this.skipValue();
    const isOpen = this.next() !== undefined;
    if (step === undefined) this.#envelope?.pause();
    return isOpen;
  }

  #takesStep(step: string | number, wanted: Route[number]): boolean {
    if (step === wanted) return true;
    if (typeof step !== "string" || typeof wanted !== "string" || !isSameInAnyCase(step, wanted)) return false;
    this.#hasMetOtherCase = true;
    return this.#has(Flags.ignoreKeyCase);
  }

  #has(flag: number): boolean {
    return (this.settings.flags & flag) !== 0;
  }

  #mismatch(wanted: Container | undefined, type: TokenType): (isEmpty: boolean) => JsonError {
    const issue = mismatch("UnexpectedToken", `an ${wanted ?? "array or an object"}`, FOUND[type] ?? type);
    const [path, place] = [[...this.steps], this.window.placeAt(0, 1)];
    return (isEmpty) => errorOf({ ...issue, path, advice: isEmpty ? "Pass looseEmpty to read it" : undefined }, place);
  }

  /** Handles a key, a closing bracket, or the end of the document. */
  #passToken(type: TokenType): boolean {
    const height = this.steps.length;
    const step = this.#path[height - 1];
    const isKey = type === "string";
    if (!isKey && height === this.#entered && step !== undefined && step !== EVERY) {
      const [code, name] =
        typeof step === "number"
          ? (["OutOfBounds", `index ${step}`] as const)
          : (["InvalidKey", `key ${quote(step)}`] as const);
      const detail = `there is no ${name} here, so the path ${formatRoute(this.#path)} leads nowhere`;
      const advice = this.#hasMetOtherCase ? ". One differs only in letter case. Pass ignoreKeyCase to read it" : "";
      throw this.#error(code, detail + advice, [...this.steps.slice(0, -1), step]);
    }
    if (!isKey && height > this.#path.length) this.#envelope?.resume();
    this.isDone = type === "endOfDocument";
    return this.next() !== undefined;
  }

  #error(code: JsonErrorCode, detail: string, path: Steps): JsonError {
    return new JsonError(code, detail, { path, place: this.window.placeAt(0, 1) });
  }

  frame(limit: number): number | undefined {
    return this.ends.value(limit);
  }

  check(length: number): JsonError | undefined {
    return length === this.window.available ? truncatedNumber(this, length, this.follower) : undefined;
  }

  pass(count: number, length: number): void {
    this.passValues(count, length);
  }

  recover(error: JsonError, length: number): boolean {
    if (isMismatch(error)) this.passValues(1, length);
    return isMismatch(error);
  }
}
