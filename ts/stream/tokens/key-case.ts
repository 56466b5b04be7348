import { lowerAscii } from "../../base/ascii.ts";

/** Whether two keys are the same but for ASCII case, as the core judges it under `ignoreKeyCase`. */
export function isSameInAnyCase(first: string, second: string): boolean {
  return first.length === second.length && lowerAscii(first) === lowerAscii(second);
}
