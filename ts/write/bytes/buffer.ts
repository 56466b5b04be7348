import { JsonError } from "../../base/errors/json-error.ts";

/** Room past what was reserved, so that a short text can be stored as whole words. */
export const SLACK = 24;
const MAX_BYTES = 2 ** 31 - 1;
/** The largest buffer that is kept for the next call. */
export const MAX_SPARE_BYTES = 8 << 20;

/** Bytes that grow at the end. `reserve` may replace `bytes` and `view`, so read them after it. */
export class ByteBuffer {
  bytes: Uint8Array<ArrayBuffer>;
  view: DataView;
  at = 0;
  #limit = 0;

  constructor(capacity = 1024) {
    this.bytes = new Uint8Array(capacity + SLACK);
    this.view = new DataView(this.bytes.buffer);
    this.#limit = capacity;
  }

  reserve(count: number): void {
    if (this.at + count > this.#limit) this.#grow(this.at + count);
  }

  #grow(needed: number): void {
    if (needed + SLACK > MAX_BYTES) {
      throw new JsonError("OutOfMemory", "the output is over 2 GiB. Use writeStream or stringifyItems");
    }
    const bytes = new Uint8Array(Math.min(needed * 2 + SLACK, MAX_BYTES));
    bytes.set(this.written());
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.#limit = bytes.length - SLACK;
  }

  byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.at++] = byte;
  }

  /** `text` must be ASCII. */
  ascii(text: string): void {
    this.reserve(text.length);
    const { bytes, at } = this;
    for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
    this.at = at + text.length;
  }

  append(source: Uint8Array): void {
    this.reserve(source.length);
    const { bytes, at } = this;
    // For a key, a loop is quicker than the call.
    if (source.length > 24) bytes.set(source, at);
    else for (let index = 0; index < source.length; index++) bytes[at + index] = source[index];
    this.at = at + source.length;
  }

  /** Up to four ASCII characters, the first in the lowest byte. */
  word(characters: number, count: number): void {
    this.reserve(count);
    this.view.setUint32(this.at, characters, true);
    this.at += count;
  }

  /** Returns a view, which is valid until the next write. */
  written(from = 0): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(from, this.at);
  }
}
