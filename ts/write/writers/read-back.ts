import { tagOf } from "../../errors/describe.ts";
import { safeParse } from "../../parse/plain.ts";
import type { AliasTable } from "../../types/aliases.ts";
import type { Definition } from "../../types/definition.ts";
import { DEFINITION, type Type } from "../../types/type.ts";
import { reachableFrom } from "../../types/walk.ts";
import { VERBATIM } from "../bytes/characters.ts";
import type { Members } from "./collections.ts";
import type { ReadsBack } from "./union.ts";

export function readsBackAs(definition: Definition, aliases: AliasTable | undefined): ReadsBack {
  const reachable = [...reachableFrom(definition)];
  // Parsing a lazy part needs an arena, and two of them cannot be compared.
  if (reachable.some(({ kind }) => kind === "value")) return () => true;
  const names = new Set(
    reachable.flatMap((part) => (part.kind === "struct" ? part.declared.map(({ name }) => name) : [])),
  );
  const fieldAliases = aliases && Object.fromEntries([...aliases].filter(([name]) => names.has(name)));
  const type = { [DEFINITION]: definition } as unknown as Type;
  return (out, start, value) => {
    const { options, maxDepth } = out.settings;
    const json = out.written(start).filter((byte) => byte !== VERBATIM);
    const { context, nonFiniteNumbers, emitNonportableNumbersAsStrings: numbersFromStrings } = options;
    const result = safeParse(type, json, { fieldAliases, context, maxDepth, nonFiniteNumbers, numbersFromStrings });
    return result.ok && isAlike(result.value, value);
  };
}

/** Deep equality, as far as it can be seen from outside. `parsed` has no cycles, so it ends. */
function isAlike(parsed: unknown, value: unknown): boolean {
  if (Object.is(parsed, value)) return true;
  if (typeof parsed !== "object" || typeof value !== "object" || parsed === null || value === null) return false;
  const tag = tagOf(parsed);
  if (tag !== tagOf(value) || parsed.constructor?.name !== value.constructor?.name) {
    if (tag !== "Uint8Array" || tagOf(value) !== tag) return false;
  }
  if (tag === "Date") return Number(parsed) === Number(value);
  if (tag === "Set" || tag === "Map") return isAlike([...(parsed as Set<unknown>)], [...(value as Set<unknown>)]);
  const [left, right] = [parsed as Members, value as Members];
  return Object.keys({ ...left, ...right }).every((key) => isAlike(left[key], right[key]));
}
