import { JsonError } from "../base/errors/json-error.ts";
import { quote } from "../base/errors/printable.ts";
import type { FieldAliases } from "./options.ts";

/** Maps a field's name to its JSON keys. The first key is the one that is written. */
export type AliasTable = ReadonlyMap<string, readonly string[]>;

const MAX_ALIASES = 65535;

export function invalidAlias(detail: string): JsonError {
  return new JsonError("InvalidAlias", detail);
}

export function toAliasTable(aliases: FieldAliases): AliasTable {
  const table = new Map<string, string[]>();
  let count = 0;
  for (const [field, keys] of pairsOf(aliases)) {
    if (typeof field !== "string" || keys.length === 0 || !keys.every((key) => typeof key === "string")) {
      throw invalidAlias(`the alias of ${quote(String(field))} must be a string, or a list of one or more strings`);
    }
    count += keys.length;
    if (count > MAX_ALIASES) throw new JsonError("TooManyFieldAliases", `at most ${MAX_ALIASES} aliases are allowed`);
    const known = table.get(field) ?? [];
    for (const key of keys) known.push(key);
    table.set(field, known);
  }
  return table;
}

function pairsOf(aliases: FieldAliases): (readonly [unknown, readonly unknown[]])[] {
  if (Array.isArray(aliases)) return aliases.map((pair) => [pair?.field, [pair?.alias]]);
  if (Object.prototype.toString.call(aliases) !== "[object Object]") {
    throw new TypeError('fieldAliases must look like { field: "key" } or [{ field, alias }]');
  }
  return Object.entries(aliases).map(([field, keys]) => [field, Array.isArray(keys) ? keys : [keys]]);
}

/** Aliases reduced to a flat list, so that a literal written anew at each call can be recognised cheaply. */
type Fingerprint = readonly unknown[];

function fingerprintOf(aliases: FieldAliases): Fingerprint {
  if (Array.isArray(aliases)) return aliases.flatMap(({ field, alias }) => [field, alias]);
  return Object.entries(aliases).flatMap(([field, keys]) => [field, Array.isArray(keys) ? [...keys] : keys]);
}

function matches(aliases: FieldAliases, fingerprint: Fingerprint): boolean {
  let at = 0;
  if (Array.isArray(aliases)) {
    for (const pair of aliases) {
      if (pair?.field !== fingerprint[at++] || pair?.alias !== fingerprint[at++]) return false;
    }
    return at === fingerprint.length;
  }
  for (const field in aliases) {
    if (field !== fingerprint[at++]) return false;
    const keys = (aliases as Record<string, unknown>)[field];
    const known = fingerprint[at++];
    if (keys !== known && !sameKeys(keys, known)) return false;
  }
  return at === fingerprint.length && at > 0;
}

function sameKeys(a: unknown, b: unknown): boolean {
  return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((key, index) => key === b[index]);
}

const MAX_ALIAS_SETS = 32;

/** Keeps what was compiled for one type: once without aliases, and once for each of the latest alias sets. */
export class AliasCache<Compiled> {
  readonly #compile: (aliases: AliasTable | undefined) => Compiled;
  readonly #aliased: { readonly fingerprint: Fingerprint; readonly compiled: Compiled }[] = [];
  #plain: Compiled | undefined;

  constructor(compile: (aliases: AliasTable | undefined) => Compiled) {
    this.#compile = compile;
  }

  get(aliases: FieldAliases | undefined): Compiled {
    if (aliases === undefined) {
      this.#plain ??= this.#compile(undefined);
      return this.#plain;
    }
    for (const entry of this.#aliased) {
      if (matches(aliases, entry.fingerprint)) return entry.compiled;
    }
    const table = toAliasTable(aliases);
    if (table.size === 0) return this.get(undefined);
    const compiled = this.#compile(table);
    if (this.#aliased.unshift({ fingerprint: fingerprintOf(aliases), compiled }) > MAX_ALIAS_SETS) this.#aliased.pop();
    return compiled;
  }
}
