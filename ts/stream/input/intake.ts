// Brings chunks of any kind and encoding into a window as UTF-8.

import { CR, LF, QUOTE } from "../../base/ascii.ts";
import { factsOfError, JsonError } from "../../base/errors/json-error.ts";
import { Flags } from "../../base/generated/abi.ts";
import { encodeUtf8, isWellFormed, textEncoder } from "../../base/unicode.ts";
import { type ChunkDecoder, chunkDecoder, resolveEncoding } from "../../read/input/encodings.ts";
import { blankOut, type Start, startsFor } from "../../read/input/prefix.ts";
import { asBytes, type Decoding } from "../../read/input/text-of.ts";
import { RUN_BYTES, TextWindow } from "./window.ts";

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

export class Intake {
  readonly window = new TextWindow();
  /** Counts the source's bytes before any decoding. A string counts as its UTF-8. */
  bytesRead = 0;
  readonly #label: string | undefined;
  readonly #replacesInvalid: boolean;
  /** The prefixes to skip, kept until it is known whether the text starts with one. Bytes are held back until then. */
  #starts: readonly Start[] | undefined;
  #held: Uint8Array = NO_BYTES;
  /** What is left of the latest chunk. A large one goes into the window in parts. */
  #rest: string | Uint8Array = "";
  /** The first bytes, until they tell the encoding. */
  #head: Uint8Array | undefined = NO_BYTES;
  #transcoder: Transcoder | undefined;
  /** The first half of a surrogate pair, at the end of a string. */
  #half = "";
  #failure: JsonError | undefined;

  constructor({ encoding, replacesInvalid, skipPrefix }: Decoding) {
    // This refuses an unknown label now, and not at the first chunk.
    resolveEncoding(encoding, NO_BYTES);
    this.#label = encoding;
    this.#replacesInvalid = replacesInvalid;
    this.#starts = skipPrefix === undefined ? undefined : startsFor(skipPrefix);
  }

  /** The source may reuse `chunk` once `advance` has returned false. */
  offer(chunk: unknown): void {
    const rest = typeof chunk === "string" ? chunk : asBytes(chunk);
    if (rest === undefined) {
      throw new TypeError(`Each chunk must be a string or bytes, but got ${chunk === null ? "null" : typeof chunk}`);
    }
    this.#rest = rest;
  }

  /** Moves the next part of the chunk into the window, and returns whether there was any. */
  advance(): boolean {
    const rest = this.#rest;
    if (rest.length === 0 || this.#failure !== undefined) return false;
    if (typeof rest === "string") {
      this.#rest = rest.slice(RUN_BYTES);
      if (this.#head?.length) this.#takeBytes(NO_BYTES, true);
      this.#takeString(rest.slice(0, RUN_BYTES), false);
    } else {
      this.#rest = rest.subarray(RUN_BYTES);
      if (this.#half !== "") this.#takeString("", true);
      this.bytesRead += Math.min(rest.length, RUN_BYTES);
      this.#takeBytes(rest.subarray(0, RUN_BYTES), false);
    }
    this.#passPrefix(this.#failure !== undefined);
    return true;
  }

  /** Takes a whole chunk at once. */
  take(chunk: unknown): void {
    this.offer(chunk);
    while (this.advance());
  }

  end(): void {
    if (this.#failure !== undefined || this.window.isEnded) return;
    this.#takeString("", true);
    this.#takeBytes(NO_BYTES, true);
    this.#passPrefix(true);
    this.window.isEnded = this.#failure === undefined;
  }

  /** Ends a text that is known to be truncated, so that an incomplete last character is not an error. */
  endAtLastCharacter(): void {
    if (this.#head !== undefined) this.#takeBytes(NO_BYTES, true);
    // What may be the start of the prefix stays held back.
    this.#passPrefix(false);
    this.window.isEnded = true;
  }

  /** Throws if the bytes after the window could not be decoded. Call it once the window has been read to its end. */
  checkDecoded(): void {
    if (this.#failure === undefined) return;
    const { available } = this.window;
    const { detail, cause } = factsOfError(this.#failure);
    throw new JsonError(this.#failure.code, detail, { cause, place: this.window.placeAt(available, available) });
  }

  /** Readers see nothing until the prefix is decided, so the window holds only the bytes that have just arrived. */
  #passPrefix(isLast: boolean): void {
    if (this.#starts === undefined) return;
    const { window } = this;
    const text = joined(this.#held, window.ahead(window.available));
    const start = this.#starts.find(({ bytes }) =>
      bytes.every((byte, at) => byte === text[at] || (at >= text.length && !isLast)),
    );
    window.end = window.start;
    const isUnsettled = start !== undefined && text.length < start.bytes.length;
    this.#held = isUnsettled ? text : NO_BYTES;
    if (isUnsettled) return;
    this.#starts = undefined;
    if (start !== undefined) blankOut(text, start);
    window.append(text);
    if (start === undefined) return;
    if (start.marked > 0) window.skipMark();
    // Whitespace after the prefix stays, because in an event stream it is part of a field's name.
    window.start += start.bytes.length - start.marked;
  }

  #takeString(part: string, isLast: boolean): void {
    const text = this.#half + part;
    const endsInHalf = !isLast && text.charCodeAt(text.length - 1) >> 10 === 0xd800 >> 10;
    this.#half = endsInHalf ? text.slice(-1) : "";
    this.bytesRead += this.#write(endsInHalf ? text.slice(0, -1) : text);
  }

  #write(text: string): number {
    const { window } = this;
    const room = window.room(3 * text.length);
    const { written } = textEncoder().encodeInto(text, room);
    if (written !== text.length && !isWellFormed(text)) {
      room.set(encodeUtf8(text));
      window.flags = Flags.loneSurrogates;
    }
    window.end += written;
    return written;
  }

  #takeBytes(part: Uint8Array, isLast: boolean): void {
    const bytes = this.#head === undefined ? part : this.#detect(this.#head, part, isLast);
    if (bytes === undefined) return;
    if (this.#transcoder === undefined) {
      this.window.append(bytes);
      return;
    }
    const { text, failure } = this.#transcoder.decode(bytes, isLast);
    this.#write(text);
    this.#failure = failure;
  }

  /** Returns all the bytes so far, once their encoding is known. Two are enough for UTF-8, so no record waits. */
  #detect(head: Uint8Array, part: Uint8Array, isLast: boolean): Uint8Array | undefined {
    const bytes = head.length === 0 ? part : joined(head, part);
    const isClear = bytes.length >= 4 || (bytes[0] > 0 && bytes[0] < 0xfe && bytes[1] > 0);
    const isPadded = this.#label === undefined && bytes[0] === 0 && isPaddedUtf8(bytes);
    this.#head = (isClear && isPadded !== undefined) || isLast ? undefined : Uint8Array.from(bytes);
    if (this.#head !== undefined) return undefined;
    const encoding = isPadded ? "utf-8" : resolveEncoding(this.#label, bytes);
    if (encoding !== "utf-8" || this.#replacesInvalid)
      this.#transcoder = new Transcoder(encoding, this.#replacesInvalid);
    return bytes;
  }
}

/** At most this many bytes of a first string are read to detect the encoding. */
const SNIFFED_BYTES = 256;

/**
 * Whether the leading NULs of `head` are padding from a truncated log, rather than part of a UTF-16 or UTF-32
 * character. In those encodings the next character would start with a NUL too. `undefined` means that more bytes are
 * needed.
 */
function isPaddedUtf8(head: Uint8Array): boolean | undefined {
  if (head.length < 3) return undefined;
  if (head[1] === 0) return head[2] === 0 && (head.length < 5 ? undefined : head[4] !== 0);
  if (head[1] !== QUOTE) return head[2] !== 0;
  // A string may hold any character, so the test is whether it ends as it would in UTF-8.
  const stop = head.subarray(0, SNIFFED_BYTES).findIndex((byte, at) => at > 1 && [0, LF, CR].includes(byte));
  if (stop < 0) return head.length < SNIFFED_BYTES ? undefined : false;
  return stop > 2 && head[stop] !== 0 && head[stop - 1] === QUOTE;
}

export function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/**
 * A decoder that fails returns none of its chunk. So a second one runs a chunk behind, to recover the text before a
 * fault.
 */
class Transcoder {
  readonly #leader: ChunkDecoder;
  readonly #follower: ChunkDecoder;

  constructor(encoding: string, replacesInvalid: boolean) {
    this.#leader = chunkDecoder(encoding, replacesInvalid);
    this.#follower = chunkDecoder(encoding, replacesInvalid);
  }

  decode(bytes: Uint8Array, isLast: boolean): { text: string; failure?: JsonError } {
    let text = "";
    try {
      text = this.#leader(bytes, isLast);
      this.#follower(bytes, isLast);
      return { text };
    } catch {
      // The code below finds the fault again, with its position.
    }
    try {
      for (let at = 0; at < bytes.length; at++) text += this.#follower(bytes.subarray(at, at + 1), false);
      return { text: text + this.#follower(NO_BYTES, isLast) };
    } catch (failure) {
      return { text, failure: failure as JsonError };
    }
  }
}
