// The flag `--where`. The core drops the records that cannot pass, and the query itself judges the rest.

import { JsonError, type ParseOptions, type Type, t } from "zigjson";
import { compilePath } from "zigjson/jsonpath";
import type { Comparator, Operand, Query, Scalar, Test } from "../../../lazy/jsonpath/syntax.ts";
import { BAD_USAGE, Failure } from "../failure.ts";
import { checkKeys } from "../repeated-keys.ts";
import { checkedQuery, refersToRoot } from "./inspect.ts";

export interface Where {
  /** Every record that passes fits this. `undefined` if the filter says nothing that a type can. */
  readonly type: Type | undefined;
  holds(record: string, options: ParseOptions): boolean;
}

export function whereOf(filter: string): Where {
  const text = `$[?${filter}]`;
  const query = checkedQuery(text);
  const [selector, ...others] = query.segments.flatMap(({ selectors }) => selectors);
  if (selector.kind !== "filter" || others.length > 0 || refersToRoot(query)) {
    throw new Failure(BAD_USAGE, "--where takes one filter, in which @ is the record: \"@.kind == 'post'\"");
  }
  const path = compilePath(text);
  const arms = alternativesOf(selector.test);
  return {
    type: arms.some((needs) => needs.length === 0) ? undefined : anyOf(arms.map((needs) => typeAt(needs, 0))),
    holds(record, options) {
      try {
        return path.queryPaths(`[${record}]`, options).length > 0;
      } catch (error) {
        // This error has its place within our brackets. Reading the record alone gives its own.
        if (error instanceof JsonError && error.code === "DuplicateField") checkKeys(record, options);
        throw error;
      }
    },
  };
}

/** A requirement that the value at these keys has this type. */
interface Need {
  readonly keys: readonly string[];
  readonly type: Type;
}

/** Beyond this many alternatives, a further "or" within an "and" is left to the query. */
const MAX_ALTERNATIVES = 16;

/** If `test` holds, then all the needs of one alternative are met. */
function alternativesOf(test: Test): Need[][] {
  if (test.kind === "or") return test.tests.flatMap(alternativesOf);
  if (test.kind !== "and") return [needsOf(test)];
  return test.tests
    .map(alternativesOf)
    .reduce((left, right) =>
      left.length * right.length > MAX_ALTERNATIVES
        ? left
        : left.flatMap((some) => right.map((more) => [...some, ...more])),
    );
}

function needsOf(test: Test): Need[] {
  if (test.kind === "exists") return needAt(test.query, t.raw);
  if ("pattern" in test) {
    const isPlain = test.pattern.kind === "string" && /^[\p{L}\p{N} ,:/_@#=-]+$/u.test(test.pattern.text);
    return needOf(test.subject, isPlain ? t.check(t.string, { includes: (test.pattern as Scalar).text }) : t.string);
  }
  if (test.kind !== "compare" || test.comparator === "!=") return [];
  const { left, comparator, right } = test;
  if ("text" in right) return needOf(left, typeFor(comparator, right, comparator[0] === ">"));
  return "text" in left ? needOf(right, typeFor(comparator, left, comparator[0] === "<")) : [];
}

/** The numbers that may be too large for a double: those with an exponent or many digits, and the infinities. */
const UNUSUAL_NUMBERS = [{ includes: "e" }, { includes: "E" }, { includes: "I" }, { minLength: 300 }];

function typeFor(comparator: Comparator, { kind, text }: Scalar, isLowerBound: boolean): Type {
  if (kind === "word") return t.literal(JSON.parse(text));
  if (kind === "string") return comparator === "==" ? t.literal(text) : t.string;
  // Rounding to a double keeps order, so bounds that include their ends lose no record.
  const bound = Number(text);
  if (!Number.isFinite(bound)) return t.raw;
  const rules = comparator === "==" ? { min: bound, max: bound } : isLowerBound ? { min: bound } : { max: bound };
  return anyOf([t.check(t.f64, rules), ...UNUSUAL_NUMBERS.map((each) => t.check(t.raw, each))]);
}

function needOf(operand: Operand, type: Type): Need[] {
  return operand.kind === "value" ? needAt(operand.query, type) : [];
}

/** If a segment is not a plain key, the only requirement is that the keys before it exist. */
function needAt({ segments }: Query, type: Type): Need[] {
  const keys: string[] = [];
  for (const { descends, selectors } of segments) {
    const [selector] = selectors;
    if (descends || selectors.length > 1 || selector.kind !== "step" || typeof selector.step !== "string") {
      return keys.length === 0 ? [] : [{ keys, type: t.raw }];
    }
    keys.push(selector.step);
  }
  return [{ keys, type }];
}

/** The needs have their first `depth` keys in common. Of several for one value, the first is taken. */
function typeAt(needs: readonly Need[], depth: number): Type {
  const deeper = needs.filter(({ keys }) => keys.length > depth);
  if (deeper.length === 0) return needs[0].type;
  const fieldAt = (key: string): [string, Type] => [
    key,
    typeAt(
      deeper.filter(({ keys }) => keys[depth] === key),
      depth + 1,
    ),
  ];
  return t.struct(Object.fromEntries([...new Set(deeper.map(({ keys }) => keys[depth]))].map(fieldAt)));
}

function anyOf(types: readonly Type[]): Type {
  return types.length === 1 ? types[0] : t.union(types);
}
