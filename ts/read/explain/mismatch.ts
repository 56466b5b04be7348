// Says why a well-formed value does not fit its type.

import type { Issue, JsonErrorCode } from "../../base/errors/issue.ts";
import { mismatch } from "../../base/errors/issue.ts";
import { listAlternatives, quote } from "../../base/errors/printable.ts";
import { closestName } from "../../base/errors/spelling.ts";
import { Class, MAX_BIGINT_DIGITS } from "../../base/generated/abi.ts";
import { armsOf } from "../../definitions/arms.ts";
import { type Definition, unwrap } from "../../definitions/definition.ts";
import { describePrimitive } from "../../definitions/kinds.ts";
import { inUse } from "../../definitions/kinds-in-use.ts";
import { classesOf, describeExpected, NULL_ADVICE } from "../../definitions/traits.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { tagKeysOf } from "../plan/words.ts";
import { type Site, valueAt } from "./site.ts";

/** Gives the tags of a discriminated union, as they are spelt in JSON. */
function tagsOf({ definition }: PlanNode): string[] {
  const arms = inUse.discriminated && definition.kind === "discriminated" ? armsOf(definition) : [];
  return arms.map(([tag]) => describePrimitive(tag));
}

function armNamesOf({ definition }: PlanNode): string[] {
  return definition.kind === "taggedUnion" ? definition.arms.map(([name]) => name) : [];
}

function isLooselyEmpty(definition: Definition, text: string): boolean {
  if (/^\[\s*]/.test(text)) return (classesOf(definition) & Class.object) !== 0;
  if (definition.kind === "union") return definition.arms.some((arm) => isLooselyEmpty(unwrap(arm), text));
  return text[0] === "n" && /array|set|record|map/i.test(definition.kind);
}

function adviceFor(code: string, node: PlanNode, detail: number, { after, path }: Site): string | undefined {
  const { definition } = node;
  if (definition.kind === "date" && detail === 1)
    return 'The time has no offset: say which is meant with t.dateIn("+02:00")';
  if (/^"\\?\/Date\(/.test(after)) return "This looks like a .NET date. Use t.custom";
  if (isLooselyEmpty(definition as Definition, after)) return "Pass looseEmpty to read it";
  if (after[0] === "n" && typeof path.at(-1) === "string") return NULL_ADVICE;
  if (definition.kind !== "number") return undefined;
  if (/^"-?[\d. ]*\d,\d+"/.test(after)) return "This looks like a decimal comma: JSON numbers take a point";
  if (code === "Overflow")
    return /int|32/.test(definition.format) && definition.format !== "bigint" ? "Use a wider type" : undefined;
  if (code !== "UnexpectedToken") return undefined;
  if (/^"(NaN|-?Infinity)"/.test(after)) return "Pass nonFiniteNumbers to read it as a float";
  return /^"-?\d[\d.eE+-]*"/.test(after) ? "Use t.quoted, or pass numbersFromStrings" : undefined;
}

function explainUnknownKey(node: PlanNode, { key = "" }: Site): Issue {
  const isTag = node.definition.kind === "taggedUnion";
  const known = isTag ? armNamesOf(node) : node.fields.flatMap((field) => field.keys);
  const expected = known.length === 0 ? "no key" : listAlternatives(known.map(quote));
  const renamed = node.fields.find((field) => field.name === key)?.keys[0];
  const guess = renamed ?? closestName(key, known);
  const caseNote =
    guess?.toLowerCase() === key.toLowerCase()
      ? ` The two differ only in letter case.${isTag ? "" : " Pass ignoreKeyCase to read it."}`
      : "";
  const lead = guess === undefined ? `expected ${expected}.` : `did you mean ${quote(guess)}?${caseNote}`;
  const isFixed = isTag || (node.definition.kind === "struct" && node.definition.unknownFields === "error");
  const detail = isFixed ? lead : `${lead} Pass ignoreUnknownFields to skip such keys`;
  return { code: "UnknownField", path: [], detail, expected, found: quote(key) };
}

function explainMissingKey(node: PlanNode, index: number, { before }: Site): Issue {
  const isTag = node.definition.kind === "discriminated";
  const [key] = isTag ? tagKeysOf(node) : node.fields[index].keys;
  const spelt = before
    .match(/"[^"\\]{1,64}"(?=\s*:)/g)
    ?.findLast((found) => found.slice(1, -1).toLowerCase() === key.toLowerCase());
  let advice = "If it may be missing, use t.optional or a default";
  if (spelt !== undefined && spelt !== `"${key}"`)
    advice = `The input has ${spelt}, which differs only in letter case. Pass ignoreKeyCase to read it`;
  else if (isTag) advice = `It must be ${listAlternatives(tagsOf(node))}`;
  else if (node.children[index].definition.kind === "nullable")
    advice = "t.nullable allows null but no missing key: t.nullish allows both";
  return {
    code: "MissingField",
    path: [key],
    detail: `the key ${quote(key)} is required. ${advice}`,
    expected: quote(key),
  };
}

/** `detail` is what the core added to the code: see the functions of zig/decode/ that refuse. */
export function explainMismatch(code: JsonErrorCode, faulty: PlanNode | undefined, detail: number, site: Site): Issue {
  if (faulty === undefined) {
    const expected = `a number that a double or ${MAX_BIGINT_DIGITS} digits can hold`;
    return mismatch(
      code,
      expected,
      valueAt(site),
      'Pass numbers: "lossless" to keep its text, or "double" to round it',
    );
  }
  const node = faulty.withoutNull;
  const { kind } = node.definition;
  if (code === "UnknownField") return explainUnknownKey(node, site);
  if (code === "MissingField") return explainMissingKey(node, detail, site);
  if (code === "LengthMismatch" && kind === "tuple") {
    return mismatch(
      code,
      describeExpected(node.definition),
      detail > node.children.length ? "a longer one" : `one of ${detail}`,
    );
  }
  if (detail === 1 && (kind === "taggedUnion" || kind === "discriminated")) {
    const tags = listAlternatives([...tagsOf(node), ...armNamesOf(node).map(quote)]);
    if (kind === "discriminated") return mismatch(code, tags, valueAt(site));
    return mismatch(
      code,
      `an object with one key, ${tags}`,
      site.key === undefined ? "an empty object" : "a second key",
    );
  }
  const expected = describeExpected(faulty.definition as Definition);
  return mismatch(code, expected, valueAt(site), adviceFor(code, node, detail, site));
}
