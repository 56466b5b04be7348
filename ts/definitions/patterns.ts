import { checkFailed } from "../base/errors/issue.ts";
import { quote } from "../base/errors/printable.ts";
import { isStackOverflow } from "../base/errors/stack.ts";

/** On a shorter string, it is the nesting of the input that has used the stack up. */
export const SHORTEST_OVERFLOW = 10_000;

/** A pattern such as `/^(a|b)*$/` notes a way back for each character, and the engine has room for only so many. */
export function matches(pattern: RegExp, text: string): boolean {
  try {
    return pattern.test(text);
  } catch (cause) {
    if (text.length < SHORTEST_OVERFLOW || !isStackOverflow(cause)) throw cause;
    const detail = `the pattern ${quote(pattern.source)} ran out of memory on a string of ${text.length} characters`;
    throw checkFailed(`${detail}. Add a maxLength, or simplify the pattern`, { code: "ValueTooLong", cause });
  }
}
