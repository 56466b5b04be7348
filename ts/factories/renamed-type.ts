import type { Definition, StructDefinition } from "../definitions/definition.ts";
import { definitionOf } from "../definitions/definition-of.ts";
import type { Infer, Presence, StructType, Type } from "../definitions/type.ts";
import type { WithPresence } from "../definitions/unnamed.ts";
import { createType } from "./create.ts";
import { type Rename, renamerFor } from "./rename.ts";
import { withKeysChecked } from "./structs.ts";

/** Its keys are no longer known statically. */
type Renamed<Of extends Type> =
  Of extends StructType<infer T, infer F, unknown, infer Options>
    ? StructType<T, F, Record<string, unknown>, Omit<Options, "rename"> & { readonly rename: () => string }>
    : WithPresence<Infer<Of>, Extract<Required<Of>["~presence"], Presence>, unknown>;

/** The properties of a definition that hold one other. */
const PARTS = ["inner", "part", "element", "row", "value", "rest", "fallback"];

/** These definitions are already renamed throughout. Copying them again would never end if one holds itself. */
const finished = /* @__PURE__ */ new WeakSet<Definition>();

/**
 * The same type, with this `rename` in every struct within it that has none of its own.
 *
 * @example
 * const WireOrder = t.rename(Order, "snake_case");
 */
export function rename<Of extends Type>(type: Of, style: Rename): Renamed<Of> {
  const keyOf = renamerFor(style);
  const made = new Map<Definition, Definition>();

  function renamed(definition: Definition): Definition {
    if (finished.has(definition)) return definition;
    const copy = made.get(definition) ?? withPartsRenamed(definition);
    made.set(definition, copy);
    finished.add(copy);
    return copy;
  }

  function withPartsRenamed(definition: Definition): Definition {
    if (definition.kind === "recursive") return { ...definition, resolve: () => renamed(definition.resolve()) };
    const parts = Object.entries(definition).filter(([name, part]) => PARTS.includes(name) && typeof part === "object");
    const copy = { ...definition, ...Object.fromEntries(parts.map(([name, part]) => [name, renamed(part)])) };
    switch (copy.kind) {
      case "struct":
        return renamedStruct(copy);
      case "tuple":
        return { ...copy, elements: copy.elements.map(renamed) };
      case "union":
        return { ...copy, arms: copy.arms.map(renamed) };
      case "taggedUnion":
        return { ...copy, arms: copy.arms.map(([tag, arm]) => [tag, renamed(arm)] as const) };
      case "discriminated":
        return { ...copy, declared: copy.declared.map(([tag, arm]) => [tag, renamed(arm)] as const) };
      default:
        return parts.length > 0 ? copy : definition;
    }
  }

  function renamedStruct(struct: StructDefinition): StructDefinition {
    const declared = struct.declared.map((field) => ({
      ...field,
      key: struct.rename ? field.key : keyOf(field.name),
      definition: renamed(field.definition),
    }));
    return withKeysChecked({ ...struct, declared, rename: struct.rename ?? keyOf });
  }

  return createType<Type>(renamed(definitionOf(type))) as never;
}
