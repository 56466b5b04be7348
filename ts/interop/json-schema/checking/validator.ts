// The keywords that have no counterpart among our types go to @cfworker/json-schema. It is handed nodes whose
// references are already resolved, and no `format`, so all that is asked of it is the meaning of each keyword.

import { type OutputUnit, type Schema, validate } from "@cfworker/json-schema";
import { isObject } from "../../../base/errors/describe.ts";
import { quote } from "../../../base/errors/printable.ts";
import { cached, leadingTo, reachable } from "../graph.ts";
import { BOUND_KEYWORDS, childNodes, inPlaceChildren, type SchemaNode, unsupported } from "../reading/node.ts";
import { inUnicodeSyntax } from "../reading/patterns.ts";
import { keywordsOf } from "../reading/write-schema.ts";
import { withoutBigInts } from "./json-values.ts";
import { UNIQUE_ITEMS, uniqueItemsLookup } from "./unique-items.ts";

export interface Fault {
  readonly path: readonly (string | number)[];
  readonly message: string;
}

export type Validator = (value: unknown) => Fault | undefined;

/** The validator lets the schemas under these see what their neighbours evaluated, which the standard does not. */
const LEAKY_KEYWORDS = ["then", "else", "dependentSchemas"];

export function validatorFor(root: SchemaNode): Validator {
  const nodes = reachable([root], childNodes);
  const readsAnnotations = leadingTo(nodes, inPlaceChildren, ({ rules }) =>
    Boolean(rules.unevaluatedItems ?? rules.unevaluatedProperties),
  );
  const schemas = new Map<SchemaNode, Schema>();
  const schemaOf = (node: SchemaNode): Schema => cached(schemas, node, () => ({}));
  for (const node of nodes) {
    const keywords = keywordsOf(withUnicodePatterns(node), (child, keyword) =>
      readsAnnotations.has(child) && LEAKY_KEYWORDS.includes(keyword)
        ? { if: schemaOf(child), else: false }
        : schemaOf(child),
    );
    for (const keyword of [...BOUND_KEYWORDS, "enum"]) keywords[keyword] = withoutBigInts(keywords[keyword]);
    Object.assign(schemaOf(node), keywords, keywords.uniqueItems && UNIQUE_ITEMS);
  }
  const hasUniqueItems = [...nodes].some(({ rules }) => rules.uniqueItems);
  const toDouble = faithfulRounding([...nodes]);
  return (value) => {
    const json = withoutBigInts(value, toDouble);
    const lookup = hasUniqueItems ? uniqueItemsLookup(json) : {};
    const { valid, errors } = validate(json, schemaOf(root), "2020-12", lookup);
    return valid ? undefined : faultOf(errors, value);
  };
}

/** The validator compiles every pattern with the flag `u`. */
function withUnicodePatterns({ rules }: SchemaNode): SchemaNode {
  const respell = (pattern: string): string => {
    const respelt = inUnicodeSyntax(pattern);
    if (respelt === undefined) throw unsupported(`the pattern ${quote(pattern)} is not valid with the flag u`);
    return respelt;
  };
  const result = { ...rules };
  if (rules.pattern !== undefined) result.pattern = respell(rules.pattern);
  if (rules.patternProperties !== undefined) {
    const members = new Map<string, SchemaNode>();
    for (const [pattern, child] of rules.patternProperties) {
      let key = respell(pattern);
      // Two patterns may now be spelt alike.
      while (members.has(key)) key += "(?:)";
      members.set(key, child);
    }
    result.patternProperties = members;
  }
  return { rules: result };
}

/** The validator knows only doubles. Where rounding an integer could change its verdict, it is not asked. */
function faithfulRounding(nodes: readonly SchemaNode[]): (integer: bigint) => number {
  const needsEveryDigit = nodes.some(({ rules }) => rules.multipleOf !== undefined || rules.uniqueItems);
  const constants = reachable<unknown>(
    nodes.flatMap(({ rules }) => [rules.enum, ...BOUND_KEYWORDS.map((keyword) => rules[keyword])]),
    (constant) => (typeof constant === "object" && constant !== null ? Object.values(constant) : []),
  );
  const large = [...constants].filter(
    (one): one is number | bigint => typeof one === "bigint" || Number.isInteger(one),
  );
  const byDouble = new Map<number, bigint[]>();
  for (const constant of large) cached(byDouble, Number(constant), () => []).push(BigInt(constant));
  return (integer) => {
    const double = Number(integer);
    if (Number.isSafeInteger(double)) return double;
    const isConfusable = byDouble.get(double)?.some((constant) => constant !== integer);
    if (Number.isFinite(double) && !needsEveryDigit && !isConfusable) return double;
    throw unsupported("this part of the schema cannot judge an integer beyond 2^53 exactly");
  };
}

/** After one of these come the faults of every alternative, none of which is the fault. */
const CHOICES = ["anyOf", "oneOf", "contains", "minContains", "maxContains", "propertyNames", "$ref"];

/** Errors come outermost first, each followed by its causes. */
function faultOf(errors: readonly OutputUnit[], value: unknown): Fault {
  let [fault] = errors;
  for (const next of errors.slice(1)) {
    const isCause = next.keyword !== "false" && next.keywordLocation.startsWith(`${fault.keywordLocation}/`);
    const isBranch = fault.keyword === "if" && next.keyword !== "false";
    if (CHOICES.includes(fault.keyword) || !(isCause || isBranch)) break;
    fault = next;
  }
  const path: (string | number)[] = [];
  let parent = value;
  for (const step of fault.instanceLocation.split("/").slice(1)) {
    const key = decodeURIComponent(step).replaceAll("~1", "/").replaceAll("~0", "~");
    path.push(isObject(parent) ? key : Number(key));
    parent = (parent as Record<string, unknown>)[key];
  }
  if (fault.keyword === "$ref") return { path, message: "uniqueItems: expected an array without repeats" };
  return { path, message: `${fault.keyword}: ${fault.error}` };
}
