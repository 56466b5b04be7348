// The bytes that give JSON its structure.

const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
/** Starts each record in RFC 7464. */
export const RECORD_SEPARATOR = 0x1e;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const STAR = 0x2a;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

export function isSpace(byte: number): boolean {
  return byte === SPACE || byte === LF || byte === CR || byte === TAB;
}

export function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

/** A bracket and its brace differ in one bit. */
export function isOpener(byte: number): boolean {
  return (byte | 0x20) === OPEN_BRACE;
}

export function isCloser(byte: number): boolean {
  return (byte | 0x20) === CLOSE_BRACE;
}

/** Whether `byte` ends a number or a word such as `true`. */
export function isDelimiter(byte: number): boolean {
  if (byte <= SPACE) return isSpace(byte) || byte === RECORD_SEPARATOR;
  return byte === COMMA || byte === COLON || byte === QUOTE || isOpener(byte) || isCloser(byte);
}

export function lowerAscii(key: string): string {
  return key.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** Whether two keys are the same but for ASCII case, as the core judges it under `ignoreKeyCase`. */
export function isSameInAnyCase(first: string, second: string): boolean {
  return first.length === second.length && lowerAscii(first) === lowerAscii(second);
}
