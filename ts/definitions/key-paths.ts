import type { AliasTable } from "./aliases.ts";
import { type Definition, type Unwrapped, unwrap } from "./definition.ts";
import { fieldsOf } from "./fields.ts";
import { childrenOf } from "./kinds.ts";

/** A key or an index; or the keys of one field, of which the input has one at most. */
export type Step = string | number | readonly string[];

/** Turns the field names in `path` into JSON keys, as far as `start` says what the fields are. */
export function keysFor(path: readonly (string | number)[], start: Definition, aliases?: AliasTable): Step[] {
  let candidates = [start];
  return path.map((step) => {
    const keys: string[] = [];
    candidates = candidates.flatMap(containersWithin).flatMap((container) => {
      const parts = childrenOf(container);
      if (container.kind === "tuple") return parts[Number(step)] ?? container.rest ?? [];
      if (container.kind !== "struct") return parts.slice(-1);
      const field = fieldsOf(container, aliases).find(({ name }) => name === step);
      keys.push(...(field?.keys ?? []));
      return field?.definition ?? container.rest ?? [];
    });
    return keys.length > 0 ? keys : step;
  });
}

/** The types that may read the array or object which `definition` reads. */
function containersWithin(definition: Definition): readonly Unwrapped[] {
  const inner = unwrap(definition);
  if (/^(check|nullable|union|discriminated)$/.test(inner.kind)) return childrenOf(inner).flatMap(containersWithin);
  return inner.kind === "custom" ? [] : [inner];
}
