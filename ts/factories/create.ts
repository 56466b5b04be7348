import { type Definition, unwrap } from "../definitions/definition.ts";
import { DEFINITION, TypeBase } from "../definitions/definition-of.ts";
import type { StandardProps } from "../definitions/standard.ts";
import type { Fields, Type } from "../definitions/type.ts";
import { standardProps } from "./standard-props/props.ts";

class JsonType extends TypeBase implements Type {
  readonly [DEFINITION]: Definition;
  #standard: StandardProps<unknown> | undefined;

  /** The types that a struct was made from, until `fields` is first read. */
  #fields: readonly Type[] | Fields | undefined;

  constructor(definition: Definition, fieldTypes: readonly Type[] | undefined) {
    super();
    this[DEFINITION] = definition;
    this.#fields = fieldTypes;
  }

  get fields(): Fields | undefined {
    const known = this.#fields;
    if (known !== undefined && !Array.isArray(known)) return known as Fields;
    const struct = unwrap(this[DEFINITION]);
    if (struct.kind !== "struct") return undefined;
    const named = struct.declared.map(({ name, definition }, index) => [
      name,
      known?.[index] ?? createType(definition),
    ]);
    this.#fields = Object.freeze(Object.fromEntries(named)) as Fields;
    return this.#fields;
  }

  get "~standard"(): StandardProps<unknown> {
    this.#standard ??= standardProps(this);
    return this.#standard;
  }
}

/** The one cast from a definition to the static type that its factory promises. */
export function createType<Made extends Type>(definition: Definition, fieldTypes?: readonly Type[]): Made {
  return new JsonType(definition, fieldTypes) as Type as Made;
}
