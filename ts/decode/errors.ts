// Words the issues of a value. They have no place, since there is no text.

import { describeValue } from "../base/errors/describe.ts";
import type { Issue } from "../base/errors/issue.ts";
import { errorOf, type JsonError, shownIssue } from "../base/errors/json-error.ts";
import type { Definition } from "../definitions/definition.ts";
import { describeExpected, NULL_ADVICE } from "../definitions/traits.ts";

export function withExpected(issue: Issue): Issue {
  return issue.type ? { ...issue, expected: issue.expected ?? describeExpected(issue.type as Definition) } : issue;
}

/** The error for the first of `issues`, which lists them all. */
export function errorFor(issues: readonly Issue[]): JsonError {
  const worded = issues.map(withExpected);
  const [first] = worded;
  const { code, path, value } = first;
  const found = first.found ?? (first.detail === undefined ? describeValue(value) : undefined);
  const isNullMember = value === null && code === "UnexpectedToken" && typeof path.at(-1) === "string";
  const listed = worded.map((issue) => shownIssue(issue, { offset: 0, line: 0, column: 0 }));
  return errorOf({ ...first, found, advice: isNullMember ? NULL_ADVICE : first.advice }, undefined, listed);
}
