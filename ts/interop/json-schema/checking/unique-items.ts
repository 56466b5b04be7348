// The validator compares every pair of items. So long arrays are searched for repeats beforehand, in linear time, and
// it is only asked whether an array is one of those that were found.

import type { Schema } from "@cfworker/json-schema";
import { hasRepeats } from "./json-values.ts";

const SHORT = 32;

/** Stands in for `uniqueItems: true`. It is the only `$ref` that the validator sees. */
export const UNIQUE_ITEMS = { uniqueItems: false, $ref: "unique" };

/** What that `$ref` means within `json`. */
export function uniqueItemsLookup(json: unknown): Record<string, Schema> {
  // The validator puts the list in a message at each miss.
  const repeating = Object.assign([] as unknown[], { toJSON: () => [] });
  const search = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    if (Array.isArray(value) && value.length > SHORT && hasRepeats(value)) repeating.push(value);
    for (const member of Object.values(value)) search(member);
  };
  search(json);
  // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
  return { unique: { if: { maxItems: SHORT }, then: { uniqueItems: true }, else: { not: { enum: repeating } } } };
}
