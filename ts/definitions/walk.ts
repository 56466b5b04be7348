import { quote } from "../base/errors/printable.ts";
import { type AliasTable, invalidAlias } from "./aliases.ts";
import type { Definition } from "./definition.ts";
import { armsOf } from "./fields.ts";

export function childrenOf(definition: Definition): readonly Definition[] {
  switch (definition.kind) {
    case "array":
    case "set":
    case "typedArray":
      return [definition.element];
    case "tuple":
      return definition.elements;
    case "record":
      return [definition.value];
    case "map":
      return [definition.key, definition.value];
    case "struct":
      return definition.declared.map((field) => field.definition);
    case "columns":
      return [definition.row];
    case "taggedUnion":
      return definition.arms.map(([, arm]) => arm);
    case "discriminated":
      return armsOf(definition).map(([, arm]) => arm);
    case "union":
      return definition.arms;
    case "recursive":
      return [definition.resolve()];
    default:
      return "inner" in definition ? [definition.inner] : [];
  }
}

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

/** Refuses an alias for a field that no struct of the type has. */
export function checkAliasesApply(root: Definition, aliases: AliasTable): void {
  const unused = new Set(aliases.keys());
  for (const definition of reachableFrom(root)) {
    // A token hook may read any struct, so no alias can be ruled out.
    if (definition.kind === "fromTokens") return;
    if (definition.kind === "struct") for (const field of definition.declared) unused.delete(field.name);
  }
  for (const field of unused) throw invalidAlias(`the type has no field named ${quote(field)}`);
}
