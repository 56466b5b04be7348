// Converts between bytes and strings, and keeps lone surrogates where the standard codecs would replace them.

/** The methods behind `Buffer.toString` and `Buffer.write`, which skip the checks that those make at each call. */
export interface NativeText {
  /** The bytes must be ASCII, since string-bridge.ts may decode them as UTF-8. */
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  ucs2Write(text: string, offset: number, byteLength: number): number;
  /** Replaces a lone surrogate. */
  utf8Write?(text: string, offset: number, byteLength: number): number;
}

/** `Buffer` is cached, because reading the global runs a getter. This is `null` if there is no usable one. */
let usableBuffer: typeof Buffer | null | undefined;

/** Node's `Buffer`, where there is one whose methods keep lone surrogates. */
export function nodeBuffer(): typeof Buffer | undefined {
  if (usableBuffer === undefined) usableBuffer = probeNativeText() ? globalThis.Buffer : null;
  return usableBuffer ?? undefined;
}

export function nativeTextOf(memory: ArrayBufferLike): NativeText | undefined {
  const native = nodeBuffer()?.from(memory) as NativeText | undefined;
  // V8 treats an object's own methods as constants, but would look up those of Buffer's prototype in a hash table.
  return native && Object.assign(native, { latin1Slice: native.latin1Slice, utf8Write: native.utf8Write });
}

function probeNativeText(): boolean {
  const probe = globalThis.Buffer?.alloc(6) as unknown as Partial<NativeText> | undefined;
  if (!probe?.latin1Slice || !probe.ucs2Slice || !probe.ucs2Write) return false;
  const awkward = "\ufeff\udc00";
  return probe.ucs2Write(awkward, 2, 4) === 4 && probe.ucs2Slice(2, 6) === awkward;
}

/** Jest's jsdom hides Node's own `TextEncoder` and `TextDecoder`, and has none to offer. */
function codecs(): Pick<typeof globalThis, "TextEncoder" | "TextDecoder"> {
  const isHidden = typeof TextDecoder === "undefined" || typeof TextEncoder === "undefined";
  return ((isHidden && globalThis.process?.getBuiltinModule?.("node:util")) || globalThis) as typeof globalThis;
}

export function newDecoder(label?: string, options?: TextDecoderOptions): TextDecoder {
  return new (codecs().TextDecoder)(label, options);
}

let utf8Decoder: TextDecoder | undefined;
let utf16Decoder: TextDecoder | undefined;
let encoder: TextEncoder | undefined;

/** Decodes checked UTF-8, in which a lone surrogate is spelt as in WTF-8. */
export function decodeUtf8(bytes: Uint8Array): string {
  utf8Decoder ??= newDecoder("utf-8", { ignoreBOM: true });
  let text = "";
  let done = 0;
  for (let at = bytes.indexOf(0xed); at >= 0; at = bytes.indexOf(0xed, at + 1)) {
    if (!(bytes[at + 1] >= 0xa0 && at + 2 < bytes.length)) continue;
    const surrogate = 0xd000 | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
    text += utf8Decoder.decode(bytes.subarray(done, at)) + String.fromCharCode(surrogate);
    done = at + 3;
  }
  return text + utf8Decoder.decode(done === 0 ? bytes : bytes.subarray(done));
}

/** Decodes text that is ASCII or only for display. Bytes that are not UTF-8 become U+FFFD. */
export function decodeLoosely(bytes: Uint8Array): string {
  utf8Decoder ??= newDecoder("utf-8", { ignoreBOM: true });
  return utf8Decoder.decode(bytes);
}

const UNITS_PER_CALL = 8192;

export function decodeUtf16(units: Uint16Array): string {
  utf16Decoder ??= newDecoder("utf-16le", { ignoreBOM: true });
  const decoded = utf16Decoder.decode(units);
  if (!decoded.includes("\ufffd")) return decoded;
  // The decoder may have replaced a lone surrogate, so the text is built unit by unit.
  let text = "";
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + UNITS_PER_CALL));
  }
  return text;
}

export function textEncoder(): TextEncoder {
  encoder ??= new (codecs().TextEncoder)();
  return encoder;
}

const LONE_SURROGATE = /[\ud800-\udfff]/u;

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !LONE_SURROGATE.test(text);
}

/** Encodes as UTF-8, and a lone surrogate as in WTF-8. */
export function encodeUtf8(text: string): Uint8Array {
  const bytes = textEncoder().encode(text);
  if (isWellFormed(text)) return bytes;
  // Each lone surrogate became U+FFFD, which takes the same three bytes.
  let at = 0;
  for (const character of text) {
    const code = character.codePointAt(0) as number;
    if (code >> 11 === 0xd800 >> 11) bytes.set([0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f)], at);
    at += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  }
  return bytes;
}

/** The value of a JSON string, in which `controlCharacters` may have let tabs and line breaks stand. */
export function unquote(text: string): string {
  return JSON.parse(text.replace(/[\t\n\r]/g, (control) => JSON.stringify(control).slice(1, -1)));
}
