import { CR, LF } from "../base/ascii.ts";
import type { Tape } from "../base/core/tape.ts";
import type { Place } from "../base/errors/json-error.ts";
import { placeAt } from "../read/explain/place.ts";

const STRIDE = 4096;
/** This is more text than an error's excerpt shows on either side of the fault. */
const MARGIN = 128;

type Point = readonly [line: number, column: number];

/** Finds the line and column of offsets in a tape's text. It keeps checkpoints, so many errors take linear time. */
export class Lines {
  readonly #tape: Tape;
  /** There is one checkpoint for each stride of the text read so far. */
  readonly #points: Point[] = [[1, 1]];

  constructor(tape: Tape) {
    this.#tape = tape;
  }

  placeAt(offset: number): Place {
    const points = this.#points;
    const stride = Math.floor(offset / STRIDE);
    while (points.length <= stride) points.push(this.#advance(points.length - 1, points.length * STRIDE));
    const [line, column] = this.#advance(stride, offset);
    const from = Math.max(0, offset - MARGIN);
    const nearby = this.#tape.view(from, Math.min(offset + MARGIN, this.#tape.end(0)));
    return { ...placeAt(nearby, offset - from), offset, line, column };
  }

  #advance(stride: number, end: number): Point {
    const tape = this.#tape;
    let [line, column] = this.#points[stride];
    for (let at = stride * STRIDE; at < end; at++) {
      const byte = tape.byteAt(at);
      if (byte === LF || (byte === CR && tape.byteAt(at + 1) !== LF)) [line, column] = [line + 1, 1];
      else if ((byte & 0xc0) !== 0x80) column++;
    }
    return [line, column];
  }
}
