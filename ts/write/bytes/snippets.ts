import { type ByteBuffer, SLACK } from "./buffer.ts";
import { encodeJson } from "./strings.ts";

/** Short texts that are written again and again, such as keys. Most go out in three stores, whatever their length. */
export class Snippets {
  readonly #lengths: number[] = [];
  /**
   * The first `SLACK` bytes of each, as three doubles. None is a NaN, which might not keep its bits: that needs a byte
   * of 0xF0 or more before 0x7F or 0xFF, which is not UTF-8.
   */
  readonly #heads: number[] = [];
  /** The full bytes of each snippet that is longer than `SLACK`. */
  readonly #long: Uint8Array[] = [];

  constructor(texts: readonly string[]) {
    const head = new Uint8Array(SLACK);
    const view = new DataView(head.buffer);
    for (const text of texts) {
      const bytes = encodeJson(text);
      if (bytes.length > SLACK) this.#long[this.#lengths.length] = bytes;
      this.#lengths.push(bytes.length);
      head.fill(0).set(bytes.subarray(0, SLACK));
      this.#heads.push(view.getFloat64(0, true), view.getFloat64(8, true), view.getFloat64(16, true));
    }
  }

  write(out: ByteBuffer, index: number): void {
    const length = this.#lengths[index];
    if (length > SLACK) {
      out.append(this.#long[index]);
      return;
    }
    out.reserve(length);
    const { view, at } = out;
    const heads = this.#heads;
    view.setFloat64(at, heads[3 * index], true);
    view.setFloat64(at + 8, heads[3 * index + 1], true);
    view.setFloat64(at + 16, heads[3 * index + 2], true);
    out.at = at + length;
  }
}
