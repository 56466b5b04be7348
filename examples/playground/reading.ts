// Reads the input under the options that are ticked.

import { type ParseOptions, parse, stringify, type Type, t } from "zigjson";
import { parseSequence } from "zigjson/stream";
import { type Inferred, inferType, typeFor } from "./inferred.ts";
import { optionsFor } from "./leniencies.ts";
import type { Job } from "./messages.ts";

export interface Reading {
  readonly type: Type;
  readonly value: unknown;
  /** What a query runs on. Several documents are one array. */
  readonly document: string | Uint8Array;
  readonly options: ParseOptions;
}

export async function read(job: Job, onType: (inferred: Inferred) => void): Promise<Reading> {
  const { input, allowed, schema } = job;
  const options = optionsFor(allowed);
  const isSequence = allowed.includes("sequence");
  const readAll = async (type: Type, settings: ParseOptions): Promise<unknown[]> => {
    if (!isSequence) return [parse(type, input, settings)];
    const values = [];
    for await (const value of parseSequence(type, input, settings)) values.push(value);
    return values;
  };

  const kept = schema && typeFor(schema);
  if (kept) onType(kept);
  // `inferSchema` takes only strict JSON, so the documents are written again, with each number as it was spelt.
  const untyped = allowed.length === 0 ? undefined : await readAll(t.any, { ...options, numbers: "lossless" });
  const texts = untyped?.map((value) => stringify(t.any, value, { nonFiniteNumbers: "bare" }));
  const inferred = kept ?? inferType(texts?.map(withFiniteNumbers) ?? input);
  if (!kept) onType(inferred);
  const { type } = inferred;
  // The loser of a repeated key must fit the type too, and inference has not seen it.
  const values = texts && !kept ? texts.map((text) => parse(type, text, options)) : await readAll(type, options);
  return {
    type,
    options,
    ...(isSequence ? { value: values, document: `[${texts}]` } : { value: values[0], document: input }),
  };
}

function withFiniteNumbers(text: string): string {
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(NaN|-?Infinity)/g, (token, isNumber) => (isNumber ? "0.5" : token));
}
