// One document that is too large for memory. It is checked and outlined as it arrives, and then read again in parts.

import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { format, type StringifyOptions } from "zigjson";
import { Scanner } from "zigjson/stream";
import { chunkDecoder, resolveEncoding } from "../../../read/input/encodings.ts";
import { fileFailure } from "../failure.ts";
import { type Input, STDIN } from "../open-input.ts";
import { openNameless } from "../spool.ts";
import { type Container, Outliner, type Part } from "./outline.ts";

const PART_BYTES = 1 << 16;

export type Style = NonNullable<Parameters<typeof format>[1]>;

/** Runs `use` on the input as a large document. */
export async function withLarge(input: Input, use: (document: LargeDocument) => Promise<void>): Promise<void> {
  const { encoding: label, nonFiniteNumbers } = input.options;
  const encoding = resolveEncoding(label, await input.chunks.head(4));
  // Anything but a plain file of UTF-8 cannot be read again as it is, and is copied to disk.
  const isCopied = input.file === STDIN || input.isGzip || encoding !== "utf-8" || !statSync(input.file).isFile();
  const descriptor = isCopied ? onDisk(openNameless) : openSync(input.file, "r");
  try {
    const decode = encoding === "utf-8" ? undefined : chunkDecoder(encoding, false);
    const scanner = new Scanner({ encoding: label, nonFiniteNumbers });
    const outliner = new Outliner(PART_BYTES);
    let isWhole = false;
    let size = 0;
    const check = (): void => {
      isWhole ||= scanner.skipValue();
      if (isWhole) scanner.peekNextTokenType();
    };
    for await (const chunk of input.chunks.read()) {
      scanner.feedInput(chunk);
      check();
      const bytes = decode === undefined ? chunk : Buffer.from(decode(chunk, false));
      outliner.add(bytes);
      size += bytes.length;
      if (isCopied) onDisk(() => writeFileSync(descriptor, bytes));
    }
    scanner.endInput();
    check();
    await use(new LargeDocument(descriptor, size, outliner.root));
  } finally {
    closeSync(descriptor);
  }
}

function onDisk<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileFailure(error, "write", tmpdir());
  }
}

export class LargeDocument {
  /** `undefined` for a document that is one string or number. */
  readonly root: Container | undefined;
  readonly #descriptor: number;
  readonly #size: number;

  constructor(descriptor: number, size: number, root: Container | undefined) {
    this.#descriptor = descriptor;
    this.#size = size;
    this.root = root;
  }

  /** All of it by default, between `brackets` if there are any. */
  read({ start, end } = { start: 0, end: this.#size }, brackets = ""): Buffer {
    const margin = brackets.length / 2;
    const bytes = Buffer.allocUnsafe(end - start + 2 * margin);
    for (let done = 0, count = 1; done < end - start; done += count) {
      count = readSync(this.#descriptor, bytes, margin + done, Math.min(end - start - done, 1 << 30), start + done);
      if (count === 0)
        throw fileFailure(Object.assign(new Error("it has become shorter"), { code: "EIO" }), "read", "the input");
    }
    if (margin > 0) [bytes[0], bytes[bytes.length - 1]] = Buffer.from(brackets);
    return bytes;
  }

  /** The small members of a part, as an array or an object of their own. */
  membersOf({ isArray }: Container, part: Part): Buffer {
    return this.read(part, isArray ? "[]" : "{}");
  }

  /** The key of a large member of an object, as it is spelt. */
  keyOf(part: Part): string {
    return this.read(part).toString().trim().slice(0, -1).trimEnd();
  }

  /** What `format` gives for `container`, in pieces. `margin` is the indentation of the line on which it starts. */
  *formatted(container: Container, style: Style, margin = ""): Iterable<string> {
    if (style.sortKeys && !container.isArray) return yield* this.#sorted(container, style, margin);
    const unit = indentOf(style.whitespace);
    const [lineEnd, colon] = unit === "" ? ["", ":"] : [`\n${margin}`, ": "];
    const [opener, closer] = container.isArray ? "[]" : "{}";
    let lead = opener;
    for (const part of container.parts) {
      if (part.large === undefined) {
        const text = format(this.membersOf(container, part), style);
        if (text.length === 2) return yield text;
        yield lead + text.slice(1, unit === "" ? -1 : -2).replaceAll("\n", lineEnd);
      } else {
        yield lead + lineEnd + unit + (container.isArray ? "" : this.keyOf(part) + colon);
        yield* this.formatted(part.large, style, margin + unit);
      }
      lead = ",";
    }
    yield lineEnd + closer;
  }

  /** The small members are sorted in memory, with a mark in place of each large one. */
  *#sorted(object: Container, style: Style, margin: string): Iterable<string> {
    const mark = randomUUID();
    const members = object.parts.map(
      (part, index) => `${this.read(part)}${part.large === undefined ? "" : `"${mark}${index}"`}`,
    );
    const text = format(`{${members}}`, style).replaceAll("\n", `\n${margin}`);
    for (const [index, piece] of text.split(new RegExp(`"${mark}(\\d+)"`)).entries()) {
      if (index % 2 === 0) yield piece;
      else
        yield* this.formatted(
          object.parts[Number(piece)].large as Container,
          style,
          margin + indentOf(style.whitespace),
        );
    }
  }
}

function indentOf(whitespace: StringifyOptions["whitespace"]): string {
  return whitespace === "tab" ? "\t" : typeof whitespace === "number" ? " ".repeat(whitespace) : "";
}
