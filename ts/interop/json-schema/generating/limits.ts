// Lists a form's limits as rules of `t.check`. Each generator prints them with the help of the table `RULES`.

import type { Constraints } from "../../../definitions/definition.ts";
import { type RuleName, rulesIn } from "../../../definitions/rules.ts";
import type { Form } from "../blueprints/blueprint.ts";
import { boundsInside } from "../blueprints/integers.ts";
import type { Bound } from "../reading/node.ts";
import { compilePattern } from "../reading/patterns.ts";

export type Limit = readonly [rule: RuleName, limit: unknown];

/** A rule may be listed more than once. `range` is that of an integer's type, whose bounds need no rule. */
export function limitsOf(form: Form, range?: readonly [Bound, Bound]): Limit[] {
  return constraintsOf(form, range).flatMap((some) => rulesIn(some).map((name): Limit => [name, some[name]]));
}

function constraintsOf(form: Form, range: readonly [Bound, Bound] | undefined): Constraints[] {
  if (form.kind === "integer" || form.kind === "number") {
    const bounds = { ...boundsInside(range, form), gt: form.above, lt: form.below };
    return [bounds, ...form.multiplesOf.map((multipleOf) => ({ multipleOf }))];
  }
  if (!("size" in form)) return [];
  const patterns = form.kind === "string" ? form.patterns : [];
  return [
    { minLength: form.size.min, maxLength: form.size.max, unique: "isUnique" in form && form.isUnique },
    ...patterns.map((source) => ({ pattern: compilePattern(source) })),
  ];
}
