import { Layout } from "../base/core/layout.ts";
import { textEncoder } from "../base/unicode.ts";
import type { OutputBuffer } from "./bytes/output-buffer.ts";
import { unicodeEscape } from "./bytes/strings.ts";
import { decodeUtf8 } from "./bytes/utf8.ts";
import type { WriteSettings } from "./options.ts";
import { sortKeys } from "./sort-keys.ts";

/** Applies `sortKeys`, `whitespace`, `escapeUnicode` and `escapeHtml` to minified JSON, so that no writer need know of them. */
export class Finisher {
  readonly #layout: Layout | undefined;
  readonly #escaped: RegExp | undefined;

  readonly #sortsKeys: boolean;

  constructor({ indent, escaped, options }: WriteSettings) {
    this.#sortsKeys = options.sortKeys === true;
    this.#layout = indent === "" ? undefined : new Layout(indent);
    this.#escaped = escaped;
  }

  text(output: OutputBuffer): string {
    const sorted = this.#sortsKeys ? sortKeys(output.finishedText()) : undefined;
    const text =
      this.#layout?.of(sorted === undefined ? outsideTheCore(output) : textEncoder().encode(sorted), decodeUtf8) ??
      sorted ??
      output.finishedText();
    // These characters occur only inside strings.
    return this.#escaped === undefined ? text : text.replace(this.#escaped, unicodeEscape);
  }

  bytes(output: OutputBuffer): Uint8Array<ArrayBuffer> {
    if (this.#escaped !== undefined || this.#sortsKeys) return textEncoder().encode(this.text(output));
    return this.#layout?.of(outsideTheCore(output), copyOf) ?? copyOf(output.finished());
  }
}

/** Unlike `slice`, this does not clear the new memory first. */
function copyOf(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return new Uint8Array(bytes);
}

/** Gives the text outside linear memory, which may move while the core loads it. */
function outsideTheCore(output: OutputBuffer): Uint8Array {
  return output.size === output.at ? output.finished() : copyOf(output.finished());
}
