/** Whether two keys are the same but for ASCII case, as the core judges it under `ignoreKeyCase`. */
export function isSameInAnyCase(first: string, second: string): boolean {
  return first.length === second.length && lowerAscii(first) === lowerAscii(second);
}

function lowerAscii(key: string): string {
  return key.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
