// Builders of objects whose keys are known: one literal each, so that every site sees one shape.

import { canGenerate, literal } from "../codegen/generate.ts";
import { BuilderSource, propertyName, type Recipe } from "./source.ts";
import type { Builder } from "./state.ts";

export interface Property {
  readonly name: string;
  readonly recipe: Recipe;
  /** In words from the start of the record. */
  readonly offset: number;
}

/** The builder takes a slot that refers to the record. */
export function objectBuilder(properties: readonly Property[]): Builder {
  if (!canGenerate()) return objectClosure(properties);
  const source = new BuilderSource();
  const members = properties.map(
    ({ name, recipe, offset }) => `${propertyName(name)}: ${source.read(recipe, `record + ${offset}`)}`,
  );
  return source.compile(`const record = words[at];\nreturn {\n${members.join(",\n")}\n};`);
}

export function objectClosure(properties: readonly Property[]): Builder {
  const names = properties.map(({ name }) => name);
  const builders = properties.map(({ recipe }) => recipe.build);
  const offsets = properties.map(({ offset }) => offset);
  // A copy of this has its final shape at once, and its own properties hide those of the prototype.
  const template: Record<string, unknown> = JSON.parse(`{${names.map((name) => `${literal(name)}:null`).join()}}`);
  const keys = names.map((name) => Object.keys({ [name]: null })[0]);
  return (build, at) => {
    const record = build.words[at];
    const object = { ...template };
    for (let index = 0; index < keys.length; index++)
      object[keys[index]] = builders[index](build, record + offsets[index]);
    return object;
  };
}

/** Sets a property even where the prototype has a setter, such as `__proto__`, or is frozen. */
export function defineOwn(object: object, key: string | number, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}
