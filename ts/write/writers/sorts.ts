// Sorts JavaScript values by `typeof`, with `null` and arrays apart. Most unions have only one arm for each sort.

import { type Definition, unwrap } from "../../definitions/definition.ts";

const STRING = 0;
const NUMBER = 1;
const BOOLEAN = 2;
const NULL = 3;
const ARRAY = 4;
const OBJECT = 5;
const OTHER = 6;
export const SORT_COUNT = 7;

export function sortOf(value: unknown): number {
  if (typeof value === "string") return STRING;
  if (typeof value === "number") return NUMBER;
  if (typeof value === "boolean") return BOOLEAN;
  if (typeof value !== "object") return OTHER;
  if (value === null) return NULL;
  return Array.isArray(value) ? ARRAY : OBJECT;
}

/** As bits, every sort that the writer of `definition` might take. */
export function sortsOf(definition: Definition): number {
  const inner = unwrap(definition);
  switch (inner.kind) {
    case "string":
      return 1 << STRING;
    case "number":
      return inner.format === "numberString" ? 1 << STRING : (1 << NUMBER) | (1 << OTHER);
    case "bool":
      return 1 << BOOLEAN;
    case "null":
      return 1 << NULL;
    case "enum":
      return inner.members.reduce(
        (sorts, { value }) => sorts | (1 << sortOf(value)),
        inner.fallback === undefined ? 0 : 1 << STRING,
      );
    case "array":
    case "tuple":
      return 1 << ARRAY;
    case "struct":
    case "record":
    case "discriminated":
    case "taggedUnion":
    case "date":
      return 1 << OBJECT;
    case "nullable":
      return sortsOf(inner.inner) | (1 << NULL);
    case "check":
      return sortsOf(inner.inner);
    default:
      return -1;
  }
}
