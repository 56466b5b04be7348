// The formats in which each record is a document of its own.

import { CR, isDelimiter, isDigit, isOpener, LF, OPEN_BRACKET } from "../../base/ascii.ts";
import type { JsonError } from "../../base/errors/json-error.ts";
import { Flags, Layout } from "../../base/generated/abi.ts";
import type { Settings } from "../../definitions/settings.ts";
import type { Steps } from "../../lazy/path.ts";
import type { TextWindow } from "../input/window.ts";
import { unexpected } from "../tokens/faults.ts";
import { ValueEnds } from "../tokens/value-ends.ts";
import { Whitespace } from "../tokens/whitespace.ts";
import type { Format } from "./format.ts";

export abstract class Documents {
  readonly window: TextWindow;
  readonly settings: Readonly<Settings>;
  readonly steps: Steps = [];
  protected readonly ends: ValueEnds;
  /** The bytes that end a bad record. It is set while the rest of that record is being dropped. */
  protected dropsUntil: readonly number[] | undefined;
  readonly #whitespace: Whitespace;

  constructor(window: TextWindow, settings: Readonly<Settings>) {
    this.window = window;
    this.settings = settings;
    this.ends = new ValueEnds(window, settings);
    this.#whitespace = new Whitespace(window, settings.flags, true);
  }

  get isDone(): boolean {
    return this.window.isEnded && this.window.available === 0;
  }

  seek(): boolean {
    const { window, dropsUntil } = this;
    if (dropsUntil !== undefined) {
      while (window.available > 0 && !dropsUntil.includes(window.bytes[window.start])) window.start++;
      if (window.available === 0) return false;
      this.dropsUntil = undefined;
    }
    return this.#whitespace.skip() && window.available > 0;
  }

  pass(_count: number, length: number): void {
    this.window.start += length;
  }

  advise({ code, path, offset }: JsonError, _length: number): string | undefined {
    const { bytes, start } = this.window;
    if (bytes[start] === 0) return "The record starts with NUL bytes, as in a log that was truncated while in use";
    const isArray = code === "UnexpectedToken" && path.length === 0 && bytes[start] === OPEN_BRACKET;
    return isArray && offset <= 3 ? "Read the elements of one array with parseItems" : undefined;
  }
}

/** NDJSON. */
export class Lines extends Documents implements Format {
  readonly follower = undefined;

  /** JSONC is not read in runs, where a comment or a trailing comma could reach across lines. */
  get layout(): number | undefined {
    return (this.settings.flags & Flags.jsonc) === 0 ? Layout.lines : undefined;
  }

  frame(limit: number): number | undefined {
    return this.ends.line(limit);
  }

  override pass(count: number, length: number, isLineForLine = false): void {
    if (isLineForLine) this.window.passLines(count - 1, length);
    else super.pass(count, length);
  }

  recover(_error: JsonError, length: number): boolean {
    this.pass(1, length);
    this.dropsUntil = [LF, CR];
    return true;
  }

  override advise(error: JsonError, length: number): string | undefined {
    const isPretty = length === 1 && isOpener(this.window.bytes[this.window.start]);
    return isPretty ? "Read documents that span lines with parseSequence or parseItems" : super.advise(error, length);
  }
}

/** If the record is a number, returns an error, because the end of the input may have dropped some digits. */
export function truncatedNumber({ window, steps }: Format, length: number, expected: number): JsonError | undefined {
  const isNumber = !isDelimiter(window.bytes[window.start]) && isDigit(window.bytes[window.start + length - 1]);
  return isNumber ? unexpected(window, steps, expected, length, length) : undefined;
}
