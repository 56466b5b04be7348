import type { Definition } from "../definitions/definition.ts";
import { withAnyKind } from "../definitions/kinds-in-use.ts";
import type { Type } from "../definitions/type.ts";
import { createType } from "../factories/create.ts";

/** Wraps an imported definition. Its parts may be defined lazily and be of any kind, so every kind is enabled. */
export function importedType<Made extends Type>(definition: Definition): Made {
  return createType(withAnyKind(definition));
}
