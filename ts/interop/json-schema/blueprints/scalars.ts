import type { Bound, COUNT_KEYWORDS, JsonType, Rules, SchemaNode } from "../reading/node.ts";
import { JSON_TYPES } from "../reading/node.ts";
import type { Form, NumberForm, Size } from "./blueprint.ts";

/** The values that `parts` give to a keyword. */
export function gather<Keyword extends keyof Rules>(
  parts: readonly SchemaNode[],
  keyword: Keyword,
): NonNullable<Rules[Keyword]>[] {
  const values: NonNullable<Rules[Keyword]>[] = [];
  for (const { rules } of parts) {
    const value = rules[keyword];
    if (value !== undefined && value !== null) values.push(value);
  }
  return values;
}

function greatest<T extends Bound>(bounds: readonly T[]): T | undefined {
  return bounds.find((bound) => bounds.every((other) => bound >= other));
}

function least<T extends Bound>(bounds: readonly T[]): T | undefined {
  return bounds.find((bound) => bounds.every((other) => bound <= other));
}

type Count = (typeof COUNT_KEYWORDS)[number];

export function sizeOf(parts: readonly SchemaNode[], min: Count, max: Count): Size {
  return { min: greatest(gather(parts, min)) || undefined, max: least(gather(parts, max)) };
}

/** The types that every part allows. `integer` is listed only where `number` is not. */
export function typesOf(parts: readonly SchemaNode[]): readonly JsonType[] {
  const lists = gather(parts, "type");
  if (lists.length === 1 && lists[0].length === 1) return lists[0];
  const allowed = JSON_TYPES.filter((type) =>
    lists.every((list) => list.includes(type) || (type === "integer" && list.includes("number"))),
  );
  return allowed.includes("number") ? allowed.filter((type) => type !== "integer") : allowed;
}

export function stringForm(parts: readonly SchemaNode[], format?: string): Form {
  return {
    kind: "string",
    format,
    size: sizeOf(parts, "minLength", "maxLength"),
    patterns: gather(parts, "pattern"),
    formats: [...new Set(gather(parts, "format"))],
  };
}

export function numberForm(kind: NumberForm["kind"], parts: readonly SchemaNode[], format?: string): NumberForm {
  const [mins, maxes] = [gather(parts, "minimum"), gather(parts, "maximum")];
  const [aboves, belows] = [gather(parts, "exclusiveMinimum"), gather(parts, "exclusiveMaximum")];
  const isWhole = kind === "integer";
  return {
    kind,
    format,
    multiplesOf: gather(parts, "multipleOf"),
    isImplied: gather(parts, "type").length === 0,
    min: isWhole ? compact(greatest([...mins.map(ceiling), ...aboves.map((one) => floor(one) + 1n)])) : greatest(mins),
    max: isWhole ? compact(least([...maxes.map(floor), ...belows.map((one) => ceiling(one) - 1n)])) : least(maxes),
    above: isWhole ? undefined : greatest(aboves),
    below: isWhole ? undefined : least(belows),
  };
}

const floor = (bound: Bound): bigint => BigInt(typeof bound === "bigint" ? bound : Math.floor(bound));
const ceiling = (bound: Bound): bigint => -floor(-bound);

function compact(bound: bigint | undefined): Bound | undefined {
  return Number.isSafeInteger(Number(bound)) ? Number(bound) : bound;
}
