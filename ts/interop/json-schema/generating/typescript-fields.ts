// The names of a struct's fields under the option `rename`, and how the struct gets from them back to its keys.

import { renamerFor } from "../../../factories/rename.ts";
import type { StructForm } from "../blueprints/blueprint.ts";
import { STYLES, type Style } from "./options.ts";

export interface FieldNames {
  /** The name for each key. */
  readonly byKey: ReadonlyMap<string, string>;
  /** The `rename` of the struct, which makes most of the keys. */
  readonly keyStyle: Style | undefined;
  /** The keys that it does not make, so that their fields must state them. */
  readonly stated: ReadonlySet<string>;
  readonly isRenamed: boolean;
}

/** Other keys, such as `+1`, `$ref` and `a.b`, have no words to restyle. */
const WORDS = /^_*\p{L}[\p{L}\p{N}]*(?:[-_ ]+[\p{L}\p{N}]+)*_*$/u;

export function fieldNamesOf({ members, omitted }: StructForm, style: Style | undefined): FieldNames {
  const keys = [...members.map(({ key }) => key), ...omitted];
  const restyle = renamerFor(style);
  // A key stays as it is where its new name would be another key or field.
  const taken = new Set(keys);
  const byKey = new Map(
    keys.map((key) => {
      const wanted = style !== undefined && WORDS.test(key) ? restyle(key) : key;
      const name = taken.has(wanted) ? key : wanted;
      taken.add(name);
      return [key, name];
    }),
  );
  const statedUnder = (keyStyle: Style | undefined) => {
    const keyOf = renamerFor(keyStyle);
    return { keyStyle, stated: new Set(keys.filter((key) => keyOf(byKey.get(key) ?? key) !== key)) };
  };
  const plain = statedUnder(undefined);
  const isRenamed = plain.stated.size > 0;
  const candidates = isRenamed ? STYLES.map(statedUnder) : [];
  const best = candidates.reduce((a, b) => (b.stated.size < a.stated.size ? b : a), plain);
  return { byKey, ...best, isRenamed };
}
