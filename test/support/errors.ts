import { JsonError, safeParse } from "zigjson";

/** The JsonError that `action` throws. Anything else, or nothing, fails the test. */
export function errorOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof JsonError) return error;
    throw error;
  }
  throw new Error("Expected a JsonError, but nothing was thrown");
}

export const codeOf = (action) => errorOf(action).code;

/** The value that an input parses to, or the code of its error. */
export function outcomeOf(type, input, options?) {
  const result = safeParse(type, input, options);
  return result.ok ? result.value : result.error.code;
}
