import type { Message } from "@bufbuild/protobuf";
import { describeValue } from "../errors/describe.ts";
import { JsonError } from "../errors/json-error.ts";
import { Rejection } from "../errors/rejection.ts";
import { quote } from "../errors/text.ts";

/** For a stringify hook to throw. */
export function unwritable(expected: string, value: unknown): JsonError {
  return new JsonError("InvalidValue", `expected ${expected}, found ${describeValue(value)}`);
}

/** For a parse hook to throw. */
export function malformed(expected: string, text: string): Rejection {
  return new Rejection(`expected ${expected}, found ${quote(text)}`, []);
}

export function checkMessage(value: unknown, typeName: string): void {
  if ((value as Message | null | undefined)?.$typeName === typeName) return;
  throw unwritable(`a ${typeName} message, as create makes it`, value);
}
