/** Gathers chunks in one buffer, so that a body sent a byte at a time takes no more memory than any other. */
export class Collector {
  readonly #limit: number;
  #bytes: Uint8Array | undefined;
  #length = 0;
  #halfPair = "";

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Returns `false`, and keeps nothing of `chunk`, if adding it would exceed the limit. */
  add(chunk: Uint8Array): boolean {
    if (!ArrayBuffer.isView(chunk)) throw new TypeError("A body must be a stream of bytes, and not of text");
    const length = this.#length + chunk.length;
    if (length > this.#limit) return false;
    // Most bodies are one chunk, which needs no copy. That chunk has no spare room, so it is never written to.
    if (this.#bytes === undefined) this.#bytes = chunk;
    else {
      if (length > this.#bytes.length) {
        const larger = new Uint8Array(Math.min(2 * length, this.#limit));
        larger.set(this.bytes());
        this.#bytes = larger;
      }
      this.#bytes.set(chunk, this.#length);
    }
    this.#length = length;
    return true;
  }

  /** Adds text as UTF-8. If a chunk ends inside a surrogate pair, the first half waits for the next chunk. */
  addText(chunk: string): boolean {
    const text = this.#halfPair + chunk;
    this.#halfPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    return this.add(new TextEncoder().encode(text.slice(0, text.length - this.#halfPair.length)));
  }

  bytes(): Uint8Array {
    const bytes = this.#bytes ?? new Uint8Array();
    return bytes.length === this.#length ? bytes : bytes.subarray(0, this.#length);
  }
}
