import type { Message } from "@bufbuild/protobuf";
import { describeValue } from "../../base/errors/describe.ts";
import { checkFailed, type Failure } from "../../base/errors/issue.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";

/** For a stringify hook to throw. */
export function unwritable(expected: string, value: unknown): JsonError {
  return new JsonError("InvalidValue", `expected ${expected}, found ${describeValue(value)}`);
}

/** For a parse hook to throw. */
export function malformed(expected: string, text: string): Failure {
  return checkFailed(`expected ${expected}, found ${quote(text)}`);
}

export function checkMessage(value: unknown, typeName: string): void {
  if ((value as Message | null | undefined)?.$typeName === typeName) return;
  throw unwritable(`a ${typeName} message, as create makes it`, value);
}
