// What the command needs to know of a query before it runs it.

import { JsonError } from "zigjson";
import { compilePath } from "zigjson/jsonpath";
import { quote } from "../../../base/errors/printable.ts";
import { parseQuery } from "../../../lazy/jsonpath/parser.ts";
import { parsePattern } from "../../../lazy/jsonpath/pattern-syntax.ts";
import type { Operand, Query, Test } from "../../../lazy/jsonpath/syntax.ts";
import { BAD_USAGE, Failure } from "../failure.ts";
import { note } from "../terminal.ts";

/** Refuses a bad query, and warns of a pattern that can match nothing. */
export function checkedQuery(text: string): Query {
  try {
    compilePath(text);
  } catch (error) {
    throw error instanceof JsonError ? new Failure(BAD_USAGE, error.message) : error;
  }
  const query = parseQuery(text);
  for (const test of allTestsOf(query)) {
    if (!("pattern" in test) || test.pattern.kind !== "string" || isPattern(test.pattern.text)) continue;
    const advice = "Write [0-9] for \\d, [A-Za-z0-9_] for \\w and [Aa] for a letter in either case";
    note("zigjson", `${quote(test.pattern.text)} is no I-Regexp (RFC 9485), so it matches nothing. ${advice}`);
  }
  return query;
}

function isPattern(text: string): boolean {
  try {
    return parsePattern(text) !== undefined;
  } catch {
    // The pattern is too large. Running the query reports that.
    return true;
  }
}

/** Whether a filter in it, at any depth, looks at `$`. */
export function refersToRoot(query: Query): boolean {
  return allTestsOf(query).some((test) => queriesOf(test).some(({ isAbsolute }) => isAbsolute));
}

function allTestsOf({ segments }: Query): Test[] {
  const tests = segments.flatMap(({ selectors }) =>
    selectors.flatMap((each) => (each.kind === "filter" ? leavesOf(each.test) : [])),
  );
  return tests.flatMap((test) => [test, ...queriesOf(test).flatMap(allTestsOf)]);
}

function leavesOf(test: Test): Test[] {
  if (test.kind === "not") return leavesOf(test.test);
  return "tests" in test ? test.tests.flatMap(leavesOf) : [test];
}

/** The queries that the test itself runs, without those nested in their filters. */
export function queriesOf(test: Test): Query[] {
  return leavesOf(test).flatMap((leaf) => {
    if (leaf.kind === "exists") return [leaf.query];
    const operands = "left" in leaf ? [leaf.left, leaf.right] : "subject" in leaf ? [leaf.subject, leaf.pattern] : [];
    return operands.flatMap(queriesIn);
  });
}

function queriesIn(operand: Operand): Query[] {
  return operand.kind === "length" ? queriesIn(operand.operand) : "query" in operand ? [operand.query] : [];
}
