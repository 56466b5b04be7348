// Words the faults of a value. They have no place, since there is no text.

import { describeValue } from "../base/errors/describe.ts";
import { type ErrorFacts, type Issue, JsonError, noticeOf, withRule } from "../base/errors/json-error.ts";
import { describeExpected, NULL_ADVICE } from "../definitions/traits.ts";
import { type Fault, pathOf } from "./decoding.ts";

function expectedBy({ expected, type }: Fault): string | undefined {
  return expected ?? (type && describeExpected(type));
}

/** What the sender is told. */
export function noticeFor(fault: Fault): string {
  return noticeOf(fault.code, { notice: fault.notice, expected: expectedBy(fault) });
}

/** The error for the first of `faults`, which lists them all. */
export function errorFor(faults: readonly Fault[]): JsonError {
  const listed = faults.map((fault): Issue => {
    const { code, rule } = fault;
    return withRule({ code, path: pathOf(fault), message: noticeFor(fault), offset: 0, line: 0, column: 0 }, rule);
  });
  const [fault] = faults;
  const { code, value, notice, rule } = fault;
  const expected = expectedBy(fault);
  const found = fault.found ?? (fault.detail === undefined ? describeValue(value) : undefined);
  const isNullMember = value === null && code === "UnexpectedToken" && typeof fault.steps[0] === "string";
  const advice = isNullMember ? NULL_ADVICE : fault.advice;
  const detail = fault.detail ?? `expected ${expected}, found ${found}${advice ? `. ${advice}` : ""}`;
  const facts: ErrorFacts = { path: listed[0].path, expected, found, notice, rule, listed };
  return new JsonError(code, detail, "cause" in fault ? { ...facts, cause: fault.cause } : facts);
}
