// Maps JSON Schema's limit keywords to the rules of `t.check`, for the validator and the code generators.

import type { Constraints } from "../../../definitions/definition.ts";
import { fastPathFor, issueOfRule, lengthOf, RULES, type RuleName, rulesIn } from "../../../definitions/rules.ts";
import { formatNamed } from "../reading/formats.ts";
import type { Rules } from "../reading/node.ts";
import { compilePattern } from "../reading/patterns.ts";
import type { Report } from "./report.ts";

/** Returns the constraints that `rules` put on a value of this type. */
export function constraintsFor(type: "string" | "number" | "array" | "object", rules: Rules): Constraints {
  const { minLength, maxLength, pattern, format, minimum: min, maximum: max, multipleOf } = rules;
  switch (type) {
    case "string":
      return {
        minLength,
        maxLength,
        pattern: pattern === undefined ? undefined : compilePattern(pattern),
        format: format === undefined ? undefined : formatNamed(format),
      };
    case "number":
      return { min, max, gt: rules.exclusiveMinimum, lt: rules.exclusiveMaximum, multipleOf };
    case "array":
      return { minLength: rules.minItems, maxLength: rules.maxItems, unique: rules.uniqueItems };
    case "object":
      return { minLength: rules.minProperties, maxLength: rules.maxProperties };
  }
}

export class Limits {
  readonly #constraints: Constraints;
  readonly #names: readonly RuleName[];
  readonly #plainlyKeeps: (value: unknown) => boolean;

  constructor(constraints: Constraints) {
    this.#constraints = constraints;
    this.#names = rulesIn(constraints);
    this.#plainlyKeeps = fastPathFor(constraints);
  }

  static of(constraints: Constraints): Limits | undefined {
    return rulesIn(constraints).length === 0 ? undefined : new Limits(constraints);
  }

  /** Without a report, returns whether `value` keeps every limit. With a report, returns whether to continue. */
  fits(value: unknown, report: Report | undefined): boolean {
    return (
      this.#plainlyKeeps(value) ||
      this.#names.every((name) => {
        const [{ subject, holds }, limit] = [RULES[name], this.#constraints[name] as never];
        if (holds((subject === "length" ? lengthOf(value, false) : value) as never, limit, false, undefined))
          return true;
        if (report === undefined) return false;
        const issue = issueOfRule(name, limit, value);
        const expected = name === "unique" ? "an array without repeats" : issue.expected;
        return report.add(`expected ${expected}`, undefined, issue.code, issue.rule);
      })
    );
  }
}
