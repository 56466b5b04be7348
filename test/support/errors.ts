import { JsonError } from "zigjson";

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
