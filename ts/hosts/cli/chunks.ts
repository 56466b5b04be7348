import { CR, LF } from "../../base/ascii.ts";

/** Chunks of bytes whose start can be looked at any number of times before they are read. */
export class Chunks {
  readonly #source: AsyncIterator<Uint8Array>;
  readonly #seen: Uint8Array[] = [];

  constructor(source: AsyncIterable<Uint8Array>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** Reads from the start, and keeps the chunks so that they can be read again. */
  async *peek(): AsyncIterable<Uint8Array> {
    for (let index = 0; ; index++) {
      if (index === this.#seen.length) {
        const step = await this.#source.next();
        if (step.done) return;
        this.#seen.push(step.value);
      }
      yield this.#seen[index];
    }
  }

  /** Reads from the start for the last time, and keeps nothing. */
  async *read(): AsyncIterable<Uint8Array> {
    for (let chunk = this.#seen.shift(); chunk !== undefined; chunk = this.#seen.shift()) yield chunk;
    for (let step = await this.#source.next(); !step.done; step = await this.#source.next()) yield step.value;
  }

  async isLongerThan(limit: number): Promise<boolean> {
    let length = 0;
    for await (const chunk of this.peek()) {
      length += chunk.length;
      if (length > limit) return true;
    }
    return false;
  }

  async hasLineEndWithin(limit: number): Promise<boolean> {
    let length = 0;
    for await (const chunk of this.peek()) {
      if (chunk.includes(LF) || chunk.includes(CR)) return true;
      length += chunk.length;
      if (length > limit) break;
    }
    return false;
  }

  /** The first bytes, or as many as there are. */
  async head(length: number): Promise<Buffer> {
    await this.isLongerThan(length - 1);
    return Buffer.concat(this.#seen.map((chunk) => chunk.subarray(0, length))).subarray(0, length);
  }

  /** All that is left, in one piece. */
  async join(): Promise<Uint8Array> {
    await this.isLongerThan(Number.POSITIVE_INFINITY);
    return Buffer.concat(this.#seen.splice(0));
  }
}
