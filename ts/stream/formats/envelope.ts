// The option `envelope`. The text around the records of `parseItems` is kept, and parsed once it has all arrived.

import type { Position } from "../../base/errors/json-error.ts";
import { amended, factsOfError, JsonError, withRule } from "../../base/errors/json-error.ts";
import type { Settings } from "../../definitions/settings.ts";
import { OwnHome } from "../../lazy/value.ts";
import { placeAt } from "../../read/explain/place.ts";
import type { Plan } from "../../read/plan/plan.ts";
import { Reading } from "../../read/reading.ts";
import { TextWindow } from "../input/window.ts";

export class Envelope {
  readonly #plan: Plan;
  readonly #window: TextWindow;
  readonly #settings: Readonly<Settings>;
  readonly #kept = new TextWindow();
  /** The offset in the stream up to which the text has been kept, or `undefined` among the records. */
  #reached: number | undefined = 0;
  /** Where each stretch of the kept text starts, in it and in the stream. */
  readonly #stretches: { readonly start: number; readonly origin: Position }[] = [];
  #result: { readonly value: unknown } | undefined;

  constructor(plan: Plan, window: TextWindow, settings: Readonly<Settings>) {
    this.#plan = plan;
    this.#window = window;
    this.#settings = settings;
    this.#kept.keepsAll = true;
  }

  /** Throws if the stream has not ended, since the caller would take a missing paging cursor for the last page. */
  get value(): unknown {
    if (this.#result === undefined)
      throw new TypeError("The envelope is known only after the last record has been read");
    return this.#result.value;
  }

  /** Keeps what the window has moved past since the last call. */
  catchUp(): void {
    if (this.#reached === undefined) return;
    const { bytes, start, offset } = this.#window;
    const { maxInputBytes } = this.#settings;
    this.#kept.append(bytes.subarray(start - (offset - this.#reached), start));
    this.#reached = offset;
    if (this.#kept.end > maxInputBytes) {
      throw new JsonError("InputTooLarge", `the envelope is longer than maxInputBytes (${maxInputBytes} bytes)`);
    }
  }

  /** Call this after the opening bracket of the records. */
  pause(): void {
    this.catchUp();
    this.#reached = undefined;
  }

  /** Call this at the closing bracket of the records. */
  resume(): void {
    this.#reached = this.#window.offset;
    const { offset, line, column } = this.#window.placeAt(0, 1);
    this.#stretches.push({ start: this.#kept.end, origin: { offset, line, column } });
  }

  finish(): void {
    this.catchUp();
    const text = this.#kept.ahead(this.#kept.end);
    // The garbage collector frees the envelope's lazy parts.
    const reading = new Reading(this.#settings, new OwnHome());
    reading.flags |= this.#window.flags;
    try {
      this.#result = { value: reading.read(this.#plan, text) };
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      const { place, listed } = factsOfError(error);
      throw amended(error, {
        place: place && { ...place, ...this.#inStream(place, text) },
        listed: listed?.map((issue) => withRule({ ...issue, ...this.#inStream(issue, text) }, issue.rule)),
      });
    }
  }

  #inStream({ offset, line, column }: Position, text: Uint8Array): Position {
    const stretch = this.#stretches.filter(({ start }) => start <= offset).pop();
    if (stretch === undefined) return { offset, line, column };
    const { origin } = stretch;
    const start = placeAt(text, stretch.start);
    return {
      offset: origin.offset + offset - start.offset,
      line: origin.line + line - start.line,
      column: line === start.line ? origin.column + column - start.column : column,
    };
  }
}
