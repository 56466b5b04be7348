// Finds the events in a window, by "Interpreting an event stream" in the WHATWG's HTML standard. All places here are
// offsets in the stream, unless they are called indexes.

import { COLON, CR, LF, SPACE } from "../../base/ascii.ts";
import { decodeLoosely } from "../../base/unicode.ts";
import { lineEndIn, viewOf } from "../input/line-ends.ts";
import type { TextWindow } from "../input/window.ts";

export interface FoundEvent {
  readonly event: string;
  readonly id: string;
  /** `start` and `end` span the data. For an event over the limit, they span one byte more than the limit. */
  readonly start: number;
  readonly end: number;
  /** Where each line of the data starts and ends, if there are several. */
  readonly lines: readonly number[] | undefined;
}

const NONE = -1;
/** An error shows this much of a text that is not an event stream. */
const SHOWN_LENGTH = 200;
const MAX_KNOWN_NAMES = 16;
/** Up to this length, joining characters is faster than a decoder, and gives a flat string. */
const LONGEST_JOINED = 12;

export class EventSplitter {
  readonly #window: TextWindow;
  readonly #limit: number;
  #lineStart = 0;
  /** How far the line's end has been looked for. */
  #scanned = 0;
  #isAfterReturn = false;
  /** Whether the line is a comment or over the limit, and so is dropped as it arrives. */
  #dropsLine = false;
  /** Whether the event has been reported as too long. */
  #dropsEvent = false;
  /** The offset of the event's first field. */
  #eventStart = NONE;
  #name = "";
  #id = "";
  #dataStart = NONE;
  #dataEnd = NONE;
  #lines: number[] | undefined;
  /** A stream has few names, and each is decoded once. */
  readonly #knownNames: string[] = [];

  #hasFields = false;
  /** The start of the text, kept for an error message for as long as no line has been a field. */
  #strayText = "";

  constructor(window: TextWindow, limit: number) {
    this.#window = window;
    this.#limit = limit;
  }

  /** Text before this offset is needed only by the events that have already been found. */
  get needed(): number {
    if (this.#eventStart !== NONE) return this.#eventStart;
    return this.#dropsLine ? this.#scanned : this.#lineStart;
  }

  /** The events that have been finished since the last call. */
  split(): FoundEvent[] {
    const found: FoundEvent[] = [];
    if (this.#scanned === 0 && !this.#passMark()) return found;
    const { bytes, end, offset, start } = this.#window;
    const view = viewOf(bytes);
    const origin = offset - start;
    let at = this.#scanned - origin;
    while (at < end) {
      if (this.#isAfterReturn) {
        this.#isAfterReturn = false;
        if (bytes[at] === LF) this.#lineStart = origin + ++at;
        continue;
      }
      const first = this.#lineStart - origin;
      const stop = bytes[at] === LF ? at : lineEndIn(view, at, end);
      if (stop > first && !this.#dropsLine) this.#measure(bytes[first], origin + stop, found);
      at = stop;
      if (stop === end) break;
      if (this.#dropsLine) this.#dropsLine = false;
      else if (stop === first) this.#dispatch(found);
      else this.#takeField(bytes, first, stop, origin);
      this.#isAfterReturn = bytes[at++] === CR;
      this.#lineStart = origin + at;
    }
    this.#scanned = origin + at;
    return found;
  }

  /** The start of a text that has proved to be no event stream, or `""`. */
  get strayText(): string {
    return this.#hasFields ? "" : this.#strayText;
  }

  /**
   * At the end of the stream, after `split`: takes the last line and the last event, though they lack their endings.
   * `isTruncated` says that the stream ends within a line, or within an event that has no data yet.
   */
  finish(): { event: FoundEvent | undefined; isTruncated: boolean } {
    const { bytes, end, offset, start } = this.#window;
    const origin = offset - start;
    const hasOpenLine = !this.#dropsLine && this.#lineStart - origin < end;
    if (hasOpenLine) this.#takeField(bytes, this.#lineStart - origin, end, origin);
    const isTruncated = hasOpenLine || (this.#name !== "" && this.#dataStart === NONE);
    const found: FoundEvent[] = [];
    this.#dispatch(found);
    return { event: found[0], isTruncated };
  }

  /** Skips a prefix or a byte-order mark. Returns false while the first bytes may still become a mark. */
  #passMark(): boolean {
    const window = this.#window;
    this.#lineStart = this.#scanned = window.offset;
    if (window.offset > 0) return true;
    const head = window.ahead(3);
    if (!head.every((byte, index) => byte === [0xef, 0xbb, 0xbf][index])) return true;
    if (head.length < 3) return false;
    window.skipMark();
    this.#lineStart = this.#scanned = window.offset;
    return true;
  }

  /** Applies the length limit to a line that starts with `byte` and has arrived up to `reach`. */
  #measure(byte: number, reach: number, found: FoundEvent[]): void {
    if (this.#eventStart === NONE && !this.#dropsEvent && byte !== COLON) this.#eventStart = this.#lineStart;
    const start = this.#eventStart;
    if (start !== NONE && reach - start > this.#limit) {
      found.push({ event: "", id: "", start, end: start + this.#limit + 1, lines: undefined });
      this.#eventStart = NONE;
      this.#dropsEvent = true;
    }
    if (this.#eventStart === NONE) this.#dropsLine = byte === COLON || reach - this.#lineStart > this.#limit;
  }

  /** The line is between the indexes `first` and `stop`. */
  #takeField(bytes: Uint8Array, first: number, stop: number, origin: number): void {
    const byte = bytes[first];
    const field = byte === 0x64 ? "data" : byte === 0x65 ? "event" : "id";
    let at = first + field.length;
    if (at > stop || !spells(bytes, first, field) || (at < stop && bytes[at++] !== COLON)) {
      if (!this.#hasFields) this.#noteStray(bytes.subarray(first, Math.min(stop, first + SHOWN_LENGTH)));
      return;
    }
    this.#hasFields = true;
    if (at < stop && bytes[at] === SPACE) at++;
    if (field === "data") this.#takeData(origin + at, origin + stop);
    else if (field === "event") this.#name = this.#nameAt(bytes, at, stop);
    else {
      const id = textAt(bytes, at, stop);
      if (!id.includes("\0")) this.#id = id;
    }
  }

  #noteStray(line: Uint8Array): void {
    if (this.#strayText.length >= SHOWN_LENGTH) return;
    const text = decodeLoosely(line).trim();
    this.#hasFields = text.startsWith("retry:");
    this.#strayText = `${this.#strayText} ${text}`.trim().slice(0, SHOWN_LENGTH);
  }

  #takeData(start: number, end: number): void {
    if (this.#dropsEvent) return;
    if (this.#dataStart === NONE) this.#dataStart = start;
    else {
      this.#lines ??= [this.#dataStart, this.#dataEnd];
      this.#lines.push(start, end);
    }
    this.#dataEnd = end;
  }

  #nameAt(bytes: Uint8Array, first: number, stop: number): string {
    const known = this.#knownNames;
    for (const name of known) if (name.length === stop - first && spells(bytes, first, name)) return name;
    const name = textAt(bytes, first, stop);
    if (known.length < MAX_KNOWN_NAMES && /^[ -~]{1,99}$/.test(name)) known.push(name);
    return name;
  }

  #dispatch(found: FoundEvent[]): void {
    if (this.#dataStart !== NONE && !this.#dropsEvent) {
      const event = this.#name === "" ? "message" : this.#name;
      found.push({ event, id: this.#id, start: this.#dataStart, end: this.#dataEnd, lines: this.#lines });
    }
    this.#eventStart = this.#dataStart = NONE;
    this.#lines = undefined;
    this.#name = "";
    this.#dropsEvent = false;
  }
}

function spells(bytes: Uint8Array, first: number, ascii: string): boolean {
  for (let index = 0; index < ascii.length; index++) if (bytes[first + index] !== ascii.charCodeAt(index)) return false;
  return true;
}

function textAt(bytes: Uint8Array, first: number, stop: number): string {
  let text = "";
  let at = first;
  if (stop - first <= LONGEST_JOINED) while (at < stop && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
  return at === stop ? text : decodeLoosely(bytes.subarray(first, stop));
}
