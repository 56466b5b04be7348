import type { ByteBuffer } from "./buffer.ts";
import { encodeJson } from "./strings.ts";

/** Short texts that are written again and again, such as keys, ready to be stored eight bytes at a time. */
export class Snippets {
  /**
   * For each text, where its words start; and there its length, and its bytes as doubles. None of those is a NaN,
   * which might not keep its bits: that needs a byte of 0xF0 or more before 0x7F or 0xFF, which is not UTF-8.
   */
  readonly #words: number[];

  constructor(texts: readonly string[]) {
    const words = texts.map(() => 0);
    const word = new DataView(new ArrayBuffer(8));
    texts.forEach((text, index) => {
      const bytes = encodeJson(text);
      words[index] = words.push(bytes.length);
      for (let at = 0; at < bytes.length; at += 8) {
        for (let byte = 0; byte < 8; byte++) word.setUint8(byte, bytes.at(at + byte) ?? 0);
        words.push(word.getFloat64(0, true));
      }
    });
    this.#words = words;
  }

  write(out: ByteBuffer, index: number): void {
    const words = this.#words;
    let from = words[index] | 0;
    const length = words[from - 1] | 0;
    out.reserve(length);
    const { view, at } = out;
    for (let done = 0; done < length; done += 8) view.setFloat64(at + done, words[from++], true);
    out.at = at + length;
  }
}
