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
export function typesOf(parts: readonly SchemaNode[]): JsonType[] {
  const lists = gather(parts, "type");
  const allowed = JSON_TYPES.filter((type) =>
    lists.every((list) => list.includes(type) || (type === "integer" && list.includes("number"))),
  );
  return allowed.includes("number") ? allowed.filter((type) => type !== "integer") : allowed;
}

export function stringForm(parts: readonly SchemaNode[]): Form {
  return {
    kind: "string",
    size: sizeOf(parts, "minLength", "maxLength"),
    patterns: gather(parts, "pattern"),
    formats: [...new Set(gather(parts, "format"))],
  };
}

export function numberForm(kind: NumberForm["kind"], parts: readonly SchemaNode[], format?: string): NumberForm {
  const [mins, maxes] = [gather(parts, "minimum"), gather(parts, "maximum")];
  const [aboves, belows] = [gather(parts, "exclusiveMinimum"), gather(parts, "exclusiveMaximum")];
  const shared = {
    kind,
    format,
    multiplesOf: gather(parts, "multipleOf"),
    isImplied: gather(parts, "type").length === 0,
  };
  if (kind === "number") {
    return { ...shared, min: greatest(mins), max: least(maxes), above: greatest(aboves), below: least(belows) };
  }
  const min = greatest([...mins.map(ceiling), ...aboves.map((bound) => floor(bound) + 1n)]);
  const max = least([...maxes.map(floor), ...belows.map((bound) => ceiling(bound) - 1n)]);
  return { ...shared, min: compact(min), max: compact(max), above: undefined, below: undefined };
}

const floor = (bound: Bound): bigint => BigInt(typeof bound === "bigint" ? bound : Math.floor(bound));
const ceiling = (bound: Bound): bigint => -floor(-bound);

function compact(bound: bigint | undefined): Bound | undefined {
  return Number.isSafeInteger(Number(bound)) ? Number(bound) : bound;
}
