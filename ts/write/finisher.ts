import { Layout } from "../base/core/layout.ts";
import { textEncoder } from "../base/unicode.ts";
import type { ByteBuffer } from "./bytes/buffer.ts";
import { unicodeEscape } from "./bytes/strings.ts";
import { decodeUtf8 } from "./bytes/utf8.ts";
import type { WriteSettings } from "./options.ts";

/** Applies `whitespace`, `escapeUnicode` and `escapeHtml` to minified JSON, so that no writer need know of them. */
export class Finisher {
  readonly #layout: Layout | undefined;
  readonly #escaped: RegExp | undefined;

  constructor({ indent, escaped }: WriteSettings) {
    this.#layout = indent === "" ? undefined : new Layout(indent);
    this.#escaped = escaped;
  }

  text(minified: ByteBuffer): string {
    const text = this.#indented(minified, decodeUtf8);
    // These characters occur only inside strings.
    return this.#escaped === undefined ? text : text.replace(this.#escaped, unicodeEscape);
  }

  bytes(minified: ByteBuffer): Uint8Array<ArrayBuffer> {
    if (this.#escaped !== undefined) return textEncoder().encode(this.text(minified));
    return this.#indented(minified, (bytes) => bytes.slice());
  }

  #indented<T>(minified: ByteBuffer, keep: (bytes: Uint8Array) => T): T {
    return this.#layout === undefined ? keep(minified.written()) : this.#layout.of(minified.written(), keep);
  }
}
