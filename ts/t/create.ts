import { standardProps } from "../standard/props.ts";
import type { Definition } from "../types/definition.ts";
import type { StandardProps } from "../types/standard.ts";
import { DEFINITION, type Type } from "../types/type.ts";

class JsonType implements Type {
  readonly [DEFINITION]: Definition;
  #standard: StandardProps<unknown> | undefined;

  constructor(definition: Definition) {
    this[DEFINITION] = definition;
  }

  get "~standard"(): StandardProps<unknown> {
    this.#standard ??= standardProps(this);
    return this.#standard;
  }
}

/** The one cast from a definition to the static type that its factory promises. */
export function createType<Made extends Type>(definition: Definition): Made {
  return new JsonType(definition) as Type as Made;
}
