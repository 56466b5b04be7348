// The format in which the records are the data of server-sent events.

import { isDelimiter, isDigit, LF, SPACE } from "../../base/ascii.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";
import { Flags, Layout } from "../../base/generated/abi.ts";
import { decodeLoosely, encodeUtf8 } from "../../base/unicode.ts";
import type { Settings } from "../../definitions/settings.ts";
import type { Steps } from "../../lazy/path.ts";
import { RUN_BYTES, Scratch, type TextWindow } from "../input/window.ts";
import { type Joined, recordLimit } from "../tokens/faults.ts";
import { EventSplitter, type FoundEvent } from "./event-splitter.ts";
import type { Format } from "./format.ts";

export interface EventOptions {
  /** Ends the stream at the first event with exactly this data, whatever its name. */
  readonly until?: string | undefined;
  /** The names of the events to read. The others are skipped, and need not be JSON. Default: all. */
  readonly events?: readonly string[] | undefined;
  /** Reads a last event without its blank line, and fails if the stream was cut off or is no event stream. */
  readonly checkEnd?: boolean | undefined;
}

export class Events implements Format {
  readonly window: TextWindow;
  readonly settings: Readonly<Settings>;
  readonly steps: Steps = [];
  readonly follower = undefined;
  joined: Joined | undefined;
  /** The wanted events that the window holds, and how many of them have been passed. */
  found: FoundEvent[] = [];
  passed = 0;
  readonly #splitter: EventSplitter;
  readonly #until: Uint8Array | undefined;
  readonly #names: ReadonlySet<string> | undefined;
  readonly #scratch = new Scratch();
  readonly #checksEnd: boolean;
  #isOver = false;
  /** Under `checkEnd`: what is wrong with the end, to be thrown after the events before it. */
  #endFault: { readonly code: "SyntaxError" | "UnexpectedEndOfInput"; readonly detail: string } | undefined;
  /** The last event, if the stream ended before its blank line. */
  #unfinished: FoundEvent | undefined;

  constructor(window: TextWindow, settings: Readonly<Settings>, { until, events: names, checkEnd }: EventOptions) {
    this.#checksEnd = checkEnd === true;
    this.window = window;
    this.settings = settings;
    this.#splitter = new EventSplitter(window, recordLimit(settings));
    this.#until = until === undefined ? undefined : encodeUtf8(until);
    this.#names = names && new Set(names);
  }

  get layout(): number | undefined {
    return (this.settings.flags & Flags.jsonc) === 0 ? Layout.lines : undefined;
  }

  get isDone(): boolean {
    return this.#isOver && this.passed === this.found.length;
  }

  seek(): boolean {
    if (this.passed === this.found.length && !this.#isOver) this.#refill();
    const next = this.found.at(this.passed);
    this.window.offset = next?.start ?? this.#splitter.needed;
    this.joined = next && this.#join(next);
    if (next === undefined) this.#checkEnd();
    return next !== undefined;
  }

  #checkEnd(): void {
    if (this.#endFault === undefined) return;
    const { available } = this.window;
    throw new JsonError(this.#endFault.code, this.#endFault.detail, {
      place: this.window.placeAt(available, available),
    });
  }

  #refill(): void {
    this.found = [];
    this.passed = 0;
    this.#isOver = this.window.isEnded;
    for (const each of this.#splitter.split()) if (!this.#take(each)) return;
    if (this.#isOver && this.#checksEnd) this.#takeEnd();
  }

  /** Returns false for the event that `until` names. */
  #take(event: FoundEvent): boolean {
    const limit = recordLimit(this.settings);
    const length = event.end - event.start;
    if (length <= limit && this.#isLast(event)) {
      this.#isOver = true;
      return false;
    }
    // Empty data holds no value: servers send it to set an id, or to keep the connection open.
    if (length > limit || (length > 0 && this.#names?.has(event.event) !== false)) this.found.push(event);
    return true;
  }

  #takeEnd(): void {
    const { event, isTruncated } = this.#splitter.finish();
    const { strayText } = this.#splitter;
    const data = event && this.#bytesBetween(event.start, event.end);
    const until = this.#until;
    // The stream may have been truncated within a number, or within the text of `until`.
    const mayGoOn =
      data === undefined ||
      data.length === 0 ||
      data.every((byte, index) => byte === until?.[index]) ||
      (!isDelimiter(data[0]) && isDigit(data[data.length - 1]));
    const isWithinEvent = isTruncated && mayGoOn && !(event !== undefined && this.#isLast(event));
    this.#unfinished = event;
    if (!isWithinEvent && event !== undefined && !this.#take(event)) return;
    if (strayText !== "" && !"data".startsWith(strayText) && !"event".startsWith(strayText)) {
      this.#endFault = { code: "SyntaxError", detail: `this is no event stream. It starts with: ${strayText}` };
    } else if (isWithinEvent || until !== undefined) {
      const where = until === undefined ? "within an event" : `before the event ${quote(decodeLoosely(until))}`;
      this.#endFault = { code: "UnexpectedEndOfInput", detail: `the stream ends ${where}. It may have been cut off` };
    }
  }

  #isLast(event: FoundEvent): boolean {
    const until = this.#until;
    if (until === undefined || (event.lines === undefined && event.end - event.start !== until.length)) return false;
    const data = this.#join(event)?.text ?? this.#bytesBetween(event.start, event.end);
    return data.length === until.length && data.every((byte, index) => byte === until[index]);
  }

  #bytesBetween(start: number, end: number): Uint8Array {
    const origin = this.window.offset - this.window.start;
    return this.window.bytes.subarray(start - origin, end - origin);
  }

  #join({ start, end, lines }: FoundEvent): Joined | undefined {
    if (lines === undefined) return undefined;
    const text = new Uint8Array(end - start).fill(LF);
    let length = -1;
    for (let index = 0; index < lines.length; index += 2) {
      text.set(this.#bytesBetween(lines[index], lines[index + 1]), length + 1);
      length += lines[index + 1] - lines[index] + 1;
    }
    const distanceOf = (offset: number): number => {
      let rest = offset;
      let index = 0;
      for (; rest > lines[index + 1] - lines[index]; index += 2) rest -= lines[index + 1] - lines[index] + 1;
      return lines[index] + rest - start;
    };
    return { text: text.subarray(0, length), distanceOf };
  }

  frame(): number {
    const { start, end } = this.found[this.passed];
    return end - start;
  }

  /** Presents the events with one line of data as NDJSON, by blanking everything between their data. */
  runText(): Uint8Array {
    const { found, passed, window } = this;
    const { bytes, offset, start: index } = window;
    const limit = recordLimit(this.settings);
    let stop = passed;
    for (; stop < found.length; stop++) {
      const { start, end, lines } = found[stop];
      // A run would skip data that is all whitespace, and give its event the next event's value.
      if (lines !== undefined || bytes[index + start - offset] <= SPACE) break;
      if (end - start > limit || end - offset >= 2 * RUN_BYTES) break;
    }
    const text = this.#scratch.copyOf(window.ahead(stop === passed ? 0 : found[stop - 1].end + 1 - offset));
    for (let each = passed + 1; each < stop; each++) {
      const next = found[each].start - offset;
      for (let at = found[each - 1].end + 1 - offset; at < next; at++) text[at] = SPACE;
    }
    return text;
  }

  pass(count: number): void {
    this.passed += count;
    // An error about a refused record is made with the window at that record's start.
    if (this.passed < this.found.length) this.seek();
  }

  recover({ code }: JsonError): boolean {
    if (code === "UnexpectedEndOfInput" && this.found[this.passed] === this.#unfinished) return false;
    this.passed++;
    return true;
  }

  advise({ code }: JsonError, length: number): string | undefined {
    const isMarker = code === "SyntaxError" && length === 6 && decodeLoosely(this.window.ahead(6)) === "[DONE]";
    return isMarker ? 'Pass until: "[DONE]" to end the stream here' : undefined;
  }
}
