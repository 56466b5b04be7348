// What the page can be told to allow. There is an entry for each option that a message may advise.

import type { ParseOptions } from "zigjson";

interface Leniency {
  readonly label: string;
  /** Matches a message that advises it. */
  readonly advice: RegExp;
  readonly options: ParseOptions;
  /** It is shown before any message has advised it. */
  readonly isCommon?: true;
}

const TABLE = {
  comments: { label: "comments and trailing commas", advice: /pass jsonc/i, options: { jsonc: true }, isCommon: true },
  repeatedKeys: {
    label: "repeated keys (the last wins)",
    advice: /Pass duplicateFieldBehavior/,
    options: { duplicateFieldBehavior: "useLast" },
    isCommon: true,
  },
  sequence: { label: "several documents", advice: /from zigjson\/stream/, options: {}, isCommon: true },
  embedded: { label: "text around the JSON", advice: /Pass (embedded|skipPrefix)/, options: { embedded: true } },
  lineBreaks: {
    label: "line breaks in strings",
    advice: /Pass controlCharacters/,
    options: { controlCharacters: "allow" },
  },
  nonFinite: { label: "NaN and Infinity", advice: /Pass nonFiniteNumbers/, options: { nonFiniteNumbers: true } },
  legacy: { label: "Windows-1252", advice: /encoding: "windows-1252"/, options: { encoding: "windows-1252" } },
  keyCase: { label: "keys in any case", advice: /Pass ignoreKeyCase/, options: { ignoreKeyCase: true } },
  looseEmpty: { label: "null and [] as empty", advice: /Pass looseEmpty/, options: { looseEmpty: true } },
  nullAsMissing: { label: "null as missing", advice: /pass nullAsMissing/, options: { nullAsMissing: true } },
  quoted: { label: "numbers in quotes", advice: /pass numbersFromStrings/, options: { numbersFromStrings: true } },
  lossless: { label: "numbers of any size", advice: /Pass numbers: "lossless"/, options: { numbers: "lossless" } },
} satisfies Record<string, Leniency>;

export type LeniencyName = keyof typeof TABLE;

export const LENIENCIES = new Map(Object.entries(TABLE) as [LeniencyName, Leniency][]);

export function optionsFor(allowed: readonly LeniencyName[]): ParseOptions {
  return Object.assign({}, ...allowed.map((name) => TABLE[name].options));
}
