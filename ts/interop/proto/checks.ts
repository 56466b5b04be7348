import type { Message } from "@bufbuild/protobuf";
import { describeValue } from "../../base/errors/describe.ts";
import { checkFailed, type Failure } from "../../base/errors/issue.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";

/** Returns the error that a stringify hook throws for a bad value. */
export function unwritable(expected: string, value: unknown): JsonError {
  return new JsonError("InvalidValue", `expected ${expected}, found ${describeValue(value)}`);
}

/** Returns the failure that a parse hook throws for bad text. */
export function malformed(expected: string, text: string): Failure {
  return checkFailed(`expected ${expected}, found ${quote(text)}`);
}

export function checkMessage(value: unknown, typeName: string): void {
  if ((value as Message | null | undefined)?.$typeName === typeName) return;
  throw unwritable(`a ${typeName} message, as create makes it`, value);
}
