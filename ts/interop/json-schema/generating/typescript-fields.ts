// Names a struct's fields under the option `rename`, and finds how the struct can map them back to its keys.

import { renamerFor } from "../../../factories/rename.ts";
import type { StructForm } from "../blueprints/blueprint.ts";
import { STYLES, type Style } from "./options.ts";

export interface FieldNames {
  readonly byKey: ReadonlyMap<string, string>;
  /** The style for the struct's own `rename` option, which turns most field names back into their keys. */
  readonly keyStyle: Style | undefined;
  /** The keys that `keyStyle` does not produce, which their fields must state with `t.field`. */
  readonly stated: ReadonlySet<string>;
  readonly isRenamed: boolean;
}

/** Matches keys made of words. Other keys, such as `+1`, `$ref` and `a.b`, are not renamed. */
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
