// Handles the keys that the option `direction` removes from an object: parsing skips them, and writing omits them.

import { isObject } from "../../base/errors/describe.ts";
import { ANY, type DeclaredField, type Definition } from "../../definitions/definition.ts";

/** Returns hidden fields that let a struct accept `keys`, even if it refuses undeclared keys. */
export function omittedFields(keys: readonly string[]): DeclaredField[] {
  return keys.map((key) => ({ name: key, key, definition: { kind: "optional", inner: ANY }, isHidden: true }));
}

export function omitting(inner: Definition, keys: readonly string[]): Definition {
  if (keys.length === 0) return inner;
  const without = (value: unknown): unknown => {
    if (!isObject(value) || !keys.some((key) => key in value)) return value;
    const copy = Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value));
    for (const key of keys) {
      delete copy[key];
      // A class may supply the key through a getter.
      if (key in copy && !(key in Object.prototype)) Object.defineProperty(copy, key, { value: undefined });
    }
    return copy;
  };
  return { kind: "custom", inner, parse: without, stringify: without };
}
