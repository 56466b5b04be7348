// Calls a reviver as `JSON.parse` does, following ECMAScript's InternalizeJSONProperty.

import type { LazyDocument } from "../../lazy/lazy-document.ts";

/**
 * Called for each value, innermost first. What it returns takes the value's place, and `undefined` removes it.
 * `context.source` is the text of a scalar.
 *
 * @example
 * const reviver: Reviver = (key, value, { source }) => (key === "price" ? source : value);
 */
export type Reviver = {
  // TypeScript checks a method's parameters bivariantly, so a reviver may declare narrower types.
  revive(this: Record<string, unknown>, key: string, value: unknown, context: { readonly source?: string }): unknown;
}["revive"];

type Holder = Record<string, unknown>;

/** A value as it was parsed. If a reviver changes a value before its turn, that value loses its source text. */
interface Snapshot {
  readonly value: unknown;
  readonly source: string | undefined;
  readonly children: ReadonlyMap<string, Snapshot> | undefined;
}

/** Source text costs a second pass, so it is given only if `JSON.parse` would give it or the reviver asks. */
export function wantsSources(reviver: Reviver): boolean {
  return reviver.length > 2 || "rawJSON" in JSON;
}

export function snapshotOf(document: LazyDocument, entry: number, value: unknown): Snapshot {
  if (typeof value !== "object" || value === null)
    return { value, source: document.tape.raw(entry), children: undefined };
  const children = new Map<string, Snapshot>();
  for (const [step, child] of Array.isArray(value) ? document.elements(entry).entries() : document.members(entry)) {
    children.set(String(step), snapshotOf(document, child, (value as Holder)[step]));
  }
  return { value, source: undefined, children };
}

export function revive(root: unknown, reviver: Reviver, rootSnapshot: Snapshot | undefined): unknown {
  function visit(holder: Holder, key: string, snapshot: Snapshot | undefined): unknown {
    const value = holder[key];
    const parsed = snapshot !== undefined && Object.is(snapshot.value, value) ? snapshot : undefined;
    if ((typeof value === "object" && value !== null) || typeof value === "function") {
      const keys = Array.isArray(value) ? undefined : Object.keys(value);
      for (let index = 0, count = (keys ?? (value as unknown[])).length; index < count; index++) {
        const name = keys === undefined ? String(index) : keys[index];
        replace(value, name, visit(value as Holder, name, parsed?.children?.get(name)));
      }
    }
    if (rootSnapshot === undefined)
      return (reviver as (key: string, value: unknown) => unknown).call(holder, key, value);
    return reviver.call(holder, key, value, parsed?.source === undefined ? {} : { source: parsed.source });
  }
  return visit({ "": root }, "", rootSnapshot);
}

/** `Reflect` is used since it neither throws if the reviver has frozen the holder, nor runs a setter. */
function replace(holder: object, key: string, value: unknown): void {
  if (value === undefined) Reflect.deleteProperty(holder, key);
  else Reflect.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
}
