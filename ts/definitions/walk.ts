import { quote } from "../base/errors/printable.ts";
import { type AliasTable, invalidAlias } from "./aliases.ts";
import type { Definition } from "./definition.ts";
import { fieldsOf } from "./fields.ts";
import { childrenOf } from "./kinds.ts";

const MAX_DEFINITIONS = 1 << 20;

export function checkHasEnd(definitionsSoFar: number): void {
  if (definitionsSoFar <= MAX_DEFINITIONS) return;
  throw new TypeError("The type has no end: t.recursive must return an existing type, not build a new one");
}

/** Every definition that `root` can reach, itself included. */
export function reachableFrom(root: Definition): ReadonlySet<Definition> {
  const found = new Set([root]);
  for (const definition of found) {
    for (const child of childrenOf(definition)) found.add(child);
    checkHasEnd(found.size);
  }
  return found;
}

/** Refuses aliases that put two fields under one key, whether or not the input reaches them. */
export function checkKeysDiffer(root: Definition, aliases: AliasTable): void {
  for (const part of reachableFrom(root)) if (part.kind === "struct") fieldsOf(part, aliases);
}

/** Refuses an alias for a field that no struct of the type has, nor of the `others` that are read with it. */
export function checkAliasesApply(root: Definition, aliases: AliasTable, others: readonly Definition[] = []): void {
  const unused = new Set(aliases.keys());
  for (const definition of [root, ...others].flatMap((each) => [...reachableFrom(each)])) {
    // A token hook may read any struct, so no alias can be ruled out.
    if (definition.kind === "fromTokens") return;
    if (definition.kind === "struct") for (const field of definition.declared) unused.delete(field.name);
  }
  for (const field of unused) throw invalidAlias(`the type has no field named ${quote(field)}`);
}
