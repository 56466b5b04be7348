import { VERBATIM } from "../../base/generated/abi.ts";
import type { AliasTable } from "../../definitions/aliases.ts";
import type { Definition } from "../../definitions/definition.ts";
import { DEFINITION } from "../../definitions/definition-of.ts";
import type { Type } from "../../definitions/type.ts";
import { reachableFrom } from "../../definitions/walk.ts";
import { safeParse } from "../../read/calls.ts";
import { isAlike } from "../alike.ts";
import type { Output } from "../output.ts";
import type { ReadsBack } from "./union.ts";

export function typeOver(definition: Definition): Type {
  return { [DEFINITION]: definition } as unknown as Type;
}

export function writtenSince(out: Output, start: number): Uint8Array {
  return out.finished(start).filter((byte) => byte !== VERBATIM);
}

export function readsBackAs(definition: Definition, aliases: AliasTable | undefined): ReadsBack {
  const reachable = [...reachableFrom(definition)];
  // Parsing a lazy part needs an arena, and two of them cannot be compared.
  if (reachable.some(({ kind }) => kind === "value")) return () => true;
  const names = new Set(
    reachable.flatMap((part) => (part.kind === "struct" ? part.declared.map(({ name }) => name) : [])),
  );
  const fieldAliases = aliases && Object.fromEntries([...aliases].filter(([name]) => names.has(name)));
  const type = typeOver(definition);
  return (out, start, value) => {
    const { options, maxDepth } = out.settings;
    const json = writtenSince(out, start);
    const { context, emitNonportableNumbersAsStrings: numbersFromStrings } = options;
    const nonFiniteNumbers = Boolean(options.nonFiniteNumbers);
    // With this option a number comes back as a JsonNumber only if it was written from one.
    const numbers = "lossless";
    const result = safeParse(type, json, {
      fieldAliases,
      context,
      maxDepth,
      nonFiniteNumbers,
      numbers,
      numbersFromStrings,
    });
    return result.ok && isAlike(result.value, value);
  };
}
