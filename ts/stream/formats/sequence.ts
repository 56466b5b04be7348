// Documents one after another, with or without the separators of RFC 7464.

import { CR, isDelimiter, isSpace, LF, RECORD_SEPARATOR, SLASH, SPACE } from "../../base/ascii.ts";
import { withEngine } from "../../base/core/engines.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { Expected, Flags, Layout } from "../../base/generated/abi.ts";
import { lineEndIn, viewOf } from "../input/line-ends.ts";
import { RUN_BYTES, Scratch } from "../input/window.ts";
import { decodeAlone } from "../tokens/faults.ts";
import { type Format, isMismatch } from "./format.ts";
import { Documents, truncatedNumber } from "./lines.ts";

/** With separators, a record is read as soon as its last line ends, since the next separator may come much later. */
export class Sequence extends Documents implements Format {
  readonly follower = Expected.end;
  readonly #scratch = new Scratch();
  /** Whether the stream starts with a separator. */
  #isSeparated: boolean | undefined;
  /** Whether there has been a text since the latest separator. */
  #hasText = false;
  /** The length of the text at hand, while the rest of its line is awaited. */
  #length: number | undefined;
  /** How far the text and the spaces after it reach. */
  #reach = 0;

  get layout(): number | undefined {
    if (!this.#isSeparated) return Layout.sequence;
    return (this.settings.flags & Flags.jsonc) === 0 ? Layout.lines : undefined;
  }

  override seek(): boolean {
    const { window } = this;
    while (super.seek()) {
      const isSeparator = window.bytes[window.start] === RECORD_SEPARATOR;
      this.#isSeparated ??= isSeparator;
      if (!isSeparator) return true;
      this.#hasText = false;
      window.start++;
    }
    return false;
  }

  frame(limit: number): number | undefined {
    const length = this.#length ?? this.ends.value(limit);
    if (length === undefined || !this.#isSeparated) return length;
    const { bytes, start, available, isEnded } = this.window;
    let reach = this.#length === undefined ? length : this.#reach;
    while (reach < available && reach <= limit && isBlank(bytes[start + reach])) reach++;
    this.#reach = reach;
    this.#length = reach === available && reach <= limit && !isEnded ? length : undefined;
    return this.#length === undefined ? length : undefined;
  }

  /** Presents the records that take one line each as NDJSON. */
  runText(): Uint8Array | undefined {
    if (!this.#isSeparated) return undefined;
    const text = this.#scratch.copyOf(this.window.ahead(RUN_BYTES));
    const view = viewOf(text);
    for (let at = 0; ; text[at] = SPACE) {
      at = lineEndIn(view, at, text.length);
      while (text[at] === LF || text[at] === CR) at++;
      if (text[at] !== RECORD_SEPARATOR) return text.subarray(0, at);
    }
  }

  check(length: number): JsonError | undefined {
    if (!this.#isSeparated) return undefined;
    if (this.#hasText) return this.#secondText(0);
    const { window, settings } = this;
    const reach = this.#reach;
    const next = reach < window.available ? window.bytes[window.start + reach] : RECORD_SEPARATOR;
    if (next === RECORD_SEPARATOR) {
      // Only whitespace after a number or a word proves that it was not truncated.
      if (reach > length || isDelimiter(window.bytes[window.start])) return undefined;
      return truncatedNumber(this, length, Expected.digit) ?? this.#ownFault(length) ?? this.#truncatedWord(length);
    }
    const isComment = next === SLASH && (settings.flags & Flags.jsonc) !== 0;
    if (isSpace(next) || isComment || reach > Math.min(settings.maxValueLen, settings.maxInputBytes)) return undefined;
    return this.#ownFault(length) ?? this.#secondText(reach);
  }

  #ownFault(length: number): JsonError | undefined {
    return withEngine(length, (engine) => decodeAlone(engine, undefined, this, length));
  }

  #truncatedWord(length: number): JsonError {
    const detail = "this record may be cut short: RFC 7464 wants a line feed after its value";
    const place = this.window.placeAt(length, length);
    return new JsonError("UnexpectedEndOfInput", detail, { expected: "a line feed", path: [], place });
  }

  #secondText(distance: number): JsonError {
    const detail = "a record of RFC 7464 holds one value, but this one goes on. The byte 0x1E must come first";
    const place = this.window.placeAt(distance, distance + 1);
    return new JsonError("TrailingData", detail, { expected: "the end of the record", path: [], place });
  }

  override pass(count: number, length: number): void {
    super.pass(count, length);
    this.#hasText = true;
  }

  recover(error: JsonError, length: number): boolean {
    if (isMismatch(error)) this.pass(1, length);
    else if (this.#isSeparated) this.dropsUntil = [RECORD_SEPARATOR];
    else return false;
    return true;
  }
}

function isBlank(byte: number): boolean {
  return isSpace(byte) && byte !== LF && byte !== CR;
}
