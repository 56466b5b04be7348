import { textEncoder } from "../base/unicode.ts";
import { ByteBuffer, MAX_SPARE_BYTES } from "./bytes/buffer.ts";
import { Layout } from "./bytes/layout.ts";
import { unicodeEscape } from "./bytes/strings.ts";
import { decodeUtf8 } from "./bytes/utf8.ts";
import type { WriteSettings } from "./options.ts";

/** No code of the user's runs while it is in use. */
let spare: ByteBuffer | undefined;

/** Applies `whitespace`, `escapeUnicode` and `escapeHtml` to minified JSON, so that no writer need know of them. */
export class Finisher {
  readonly #layout: Layout | undefined;
  readonly #escaped: RegExp | undefined;

  constructor({ indent, escaped }: WriteSettings) {
    this.#layout = indent === "" ? undefined : new Layout(indent);
    this.#escaped = escaped;
  }

  text(minified: ByteBuffer): string {
    const text = decodeUtf8(this.#indented(minified).written());
    // These characters occur only inside strings.
    return this.#escaped === undefined ? text : text.replace(this.#escaped, unicodeEscape);
  }

  bytes(minified: ByteBuffer): Uint8Array<ArrayBuffer> {
    return this.#escaped === undefined ? this.#indented(minified).copy() : textEncoder().encode(this.text(minified));
  }

  #indented(minified: ByteBuffer): ByteBuffer {
    if (this.#layout === undefined) return minified;
    const indented = spare ?? new ByteBuffer();
    indented.at = 0;
    indented.reserve(minified.at);
    this.#layout.copy(minified.written(), indented);
    spare = indented.bytes.length <= MAX_SPARE_BYTES ? indented : undefined;
    return indented;
  }
}
