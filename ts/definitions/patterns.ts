import { checkFailed } from "../base/errors/issue.ts";
import { quote } from "../base/errors/printable.ts";
import { isStackOverflow } from "../base/errors/stack.ts";

/** A pattern cannot overflow the stack on a shorter string, so an overflow there is due to the input's nesting. */
export const SHORTEST_OVERFLOW = 10_000;

/** A pattern such as `/^(a|b)*$/` saves a backtracking point for each character, and so overflows on a long string. */
export function matches(pattern: RegExp, text: string): boolean {
  try {
    return pattern.test(text);
  } catch (cause) {
    if (text.length < SHORTEST_OVERFLOW || !isStackOverflow(cause)) throw cause;
    const detail = `the pattern ${quote(pattern.source)} ran out of memory on a string of ${text.length} characters`;
    throw checkFailed(`${detail}. Add a maxLength, or simplify the pattern`, { code: "ValueTooLong", cause });
  }
}
