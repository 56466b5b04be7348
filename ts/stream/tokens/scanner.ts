import { JsonError } from "../../base/errors/json-error.ts";
import { checkOptionNames } from "../../base/option-checks.ts";
import type { Input, ParseOptions } from "../../definitions/options.ts";
import { settingsOf } from "../../definitions/settings.ts";
import type { Token, TokenType } from "../../definitions/tokens.ts";
import { Intake } from "../input/intake.ts";
import { Tokenizer } from "./tokenizer.ts";

const OPTION_NAMES = [
  "allowTrailingData",
  "nonFiniteNumbers",
  "jsonc",
  "controlCharacters",
  "encoding",
  "invalidUtf8",
  "skipPrefix",
  "maxDepth",
  "maxValueLen",
] as const;

/**
 * The parse options that have a meaning for tokens.
 *
 * @example
 * const options: ScannerOptions = { jsonc: true };
 */
export type ScannerOptions = Pick<ParseOptions, (typeof OPTION_NAMES)[number]>;

/**
 * The tokens of one document that arrives in pieces. Tokens are always whole, however the input is cut.
 *
 * @example
 * const scanner = new Scanner();
 * scanner.feedInput('[1, "a');
 * scanner.next(); // { type: "arrayBegin" }
 * scanner.next(); // { type: "number", value: "1" }
 * scanner.next(); // undefined: it needs more input
 */
export class Scanner {
  readonly #intake: Intake;
  readonly #tokens: Tokenizer;
  #isEnded = false;
  /** Once the input has proved malformed, every read throws this error. */
  #failure: unknown;

  constructor(options: ScannerOptions = {}) {
    checkOptionNames(options, OPTION_NAMES);
    const settings = settingsOf(options);
    this.#intake = new Intake(settings);
    this.#tokens = new Tokenizer(this.#intake.window, settings);
  }

  /** How many arrays and objects are open. */
  get stackHeight(): number {
    return this.#tokens.steps.length;
  }

  /** Adds to the input. It is copied, so its buffer can be used again. */
  feedInput(input: Input): void {
    if (this.#isEnded) throw new TypeError("feedInput was called after endInput");
    this.#intake.take(input);
  }

  /** Says that there is no more input. From here on, no read asks for more. */
  endInput(): void {
    this.#isEnded = true;
    this.#intake.end();
  }

  /** The next token, or `undefined` if it needs more input. A key is a `string` token. */
  next(): Token | undefined {
    return this.#read(next);
  }

  /** The type of the token that `next` will give, or `undefined` if it needs more input. */
  peekNextTokenType(): TokenType | undefined {
    return this.#read((tokens) => (finishSkip(tokens) ? tokens.peek() : undefined));
  }

  /** Passes over the next value with all that it holds. If it returns false, feed more input and call it again. */
  skipValue(): boolean {
    return this.#read((tokens) => tokens.skipValue() || undefined) ?? false;
  }

  #read<T>(step: (tokens: Tokenizer) => T | undefined): T | undefined {
    if (this.#failure !== undefined) throw this.#failure;
    try {
      const result = step(this.#tokens);
      if (result === undefined) this.#intake.checkDecoded();
      return result;
    } catch (error) {
      // Skipping where there is no value is the caller's mistake, so the input does not count as malformed.
      if (!(error instanceof JsonError && error.code === "UnexpectedToken")) this.#failure = error;
      throw error;
    }
  }
}

function next(tokens: Tokenizer): Token | undefined {
  return finishSkip(tokens) ? tokens.next() : undefined;
}

function finishSkip(tokens: Tokenizer): boolean {
  return !tokens.isSkipping || tokens.skipValue();
}
