import type { Definition } from "../definitions/definition.ts";
import type { StandardProps } from "../definitions/standard.ts";
import { DEFINITION, type Type } from "../definitions/type.ts";
import { standardProps } from "./standard-props/props.ts";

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
