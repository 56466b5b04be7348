import type { Definition } from "../definitions/definition.ts";
import { withAnyKind } from "../definitions/kinds-in-use.ts";
import type { Type } from "../definitions/type.ts";
import { createType } from "../factories/create.ts";

/** A type from a schema, whose parts may be defined long after this, and be of any kind. */
export function importedType<Made extends Type>(definition: Definition): Made {
  return createType(withAnyKind(definition));
}
