// Builders of objects whose keys are known: one literal each, so that every site sees one shape.

import { canGenerate } from "../codegen/generate.ts";
import { buildInteger, buildString } from "./scalars.ts";
import { BuilderSource, propertyName, type Recipe } from "./source.ts";
import type { Build, Builder } from "./state.ts";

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

/** Keeps alive the hidden classes that each closure's objects pass through. */
const specimens = new WeakMap<Builder, object>();

function objectClosure(properties: readonly Property[]): Builder {
  // Once one object has been given these properties by definition, V8 keeps others with them out of dictionary mode.
  const specimen = {};
  for (const { name } of properties) defineOwn(specimen, name, null);
  const keys = properties.map(({ name }) => name);
  const builders = properties.map(({ recipe }) => recipe.build);
  const offsets = properties.map(({ offset }) => offset);
  const hasInheritedKey = keys.some((key) => key in Object.prototype);
  const buildObject: Builder = (build, at) => {
    const record = build.words[at];
    const object: Record<string, unknown> = {};
    for (let index = 0; index < keys.length; index++) {
      const value = buildWith(builders[index], build, record + offsets[index]);
      if (hasInheritedKey) defineOwn(object, keys[index], value);
      else object[keys[index]] = value;
    }
    return object;
  };
  specimens.set(buildObject, specimen);
  return buildObject;
}

/** A site that calls many builders inlines none, so the commonest are called by name. */
function buildWith(builder: Builder, build: Build, at: number): unknown {
  if (builder === buildInteger) return buildInteger(build, at);
  return builder === buildString ? buildString(build, at) : builder(build, at);
}

/** Sets a property even where the prototype has a setter, such as `__proto__`, or is frozen. */
export function defineOwn(object: object, key: string | number, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}
