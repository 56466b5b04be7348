// Checks the options of a call, and packs them for the core.

import { DEPTH_CEILING, Flags } from "../base/generated/abi.ts";
import { invalidOption, unknownOption } from "../base/option-checks.ts";
import type { FieldAliases, ParseOptions } from "./options.ts";

const PARSE_OPTION_NAMES: readonly (keyof ParseOptions)[] = [
  "fieldAliases",
  "ignoreUnknownFields",
  "duplicateFieldBehavior",
  "allowTrailingData",
  "numbers",
  "numbersFromStrings",
  "nonFiniteNumbers",
  "jsonc",
  "looseEmpty",
  "ignoreKeyCase",
  "nullAsMissing",
  "invalidUtf8",
  "skipPrefix",
  "embedded",
  "controlCharacters",
  "encoding",
  "ownStrings",
  "maxDepth",
  "maxValueLen",
  "maxInputBytes",
  "allErrors",
  "context",
];

export const DEFAULT_MAX_DEPTH = 1024;

/** Offsets are signed 32-bit integers. */
const LARGEST_INPUT = 2 ** 31 - 2 ** 20;

export class Settings {
  flags!: number;
  maxDepth!: number;
  maxValueLen!: number;
  maxInputBytes!: number;
  ownStrings!: boolean;
  /** How many faults to list, or 0 to stop at the first. */
  maxIssues!: number;
  encoding: string | undefined;
  replacesInvalid!: boolean;
  skipPrefix: string | undefined;
  isEmbedded!: boolean;
  aliases: FieldAliases | undefined;
  /** As the caller gave them, for hooks. */
  options!: ParseOptions;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.flags = 0;
    this.maxDepth = DEFAULT_MAX_DEPTH;
    this.maxValueLen = 2 ** 28;
    this.maxInputBytes = 2 ** 30;
    this.ownStrings = false;
    this.maxIssues = 0;
    this.encoding = undefined;
    this.replacesInvalid = false;
    this.skipPrefix = undefined;
    this.isEmbedded = false;
    this.aliases = undefined;
    this.options = NO_OPTIONS;
  }
}

const NO_OPTIONS = /* @__PURE__ */ Object.freeze({});
const DEFAULTS = /* @__PURE__ */ new Settings();

/** `alsoKnown` names the options that the caller handles itself. */
export function settingsOf(options: ParseOptions | undefined, alsoKnown?: readonly string[]): Readonly<Settings> {
  return options === undefined ? DEFAULTS : applyOptions(new Settings(), options, alsoKnown);
}

/** Fills in `settings`, which must be at their defaults. */
export function applyOptions(settings: Settings, options: ParseOptions, alsoKnown?: readonly string[]): Settings {
  if (typeof options !== "object" || options === null) throw new TypeError("Options must be an object");
  settings.options = options;
  for (const name in options) {
    const value = options[name as keyof ParseOptions];
    if (name === "ignoreUnknownFields") settings.flags |= switchOf(name, value, Flags.ignoreUnknownFields);
    else if (name === "fieldAliases") settings.aliases = value as FieldAliases | undefined;
    else if (name === "duplicateFieldBehavior") settings.flags |= duplicateFlags(value);
    else if (name === "numbers") settings.flags |= numberFlags(value);
    else if (!applyRare(settings, name, value) && !alsoKnown?.includes(name)) {
      throw unknownOption(name, [...PARSE_OPTION_NAMES, ...(alsoKnown ?? [])]);
    }
  }
  return settings;
}

function applyRare(settings: Settings, name: string, value: unknown): boolean {
  switch (name) {
    case "allowTrailingData":
    case "numbersFromStrings":
    case "nonFiniteNumbers":
    case "jsonc":
    case "looseEmpty":
    case "ignoreKeyCase":
    case "nullAsMissing":
      settings.flags |= switchOf(name, value, Flags[name]);
      return true;
    case "ownStrings":
      settings.ownStrings = switchOf(name, value, 1) !== 0;
      return true;
    case "maxDepth":
    case "maxValueLen":
    case "maxInputBytes":
      if (value === undefined) return true;
      settings[name] = Math.min(limitOf(name, value), name === "maxDepth" ? DEPTH_CEILING : LARGEST_INPUT);
      return true;
    case "allErrors":
      if (
        typeof value === "number" ? !(value >= 1 && Math.floor(value) === value) : value != null && value !== !!value
      ) {
        throw invalidOption(name, "true, false or a whole number from 1");
      }
      settings.maxIssues = value === true ? 100 : Math.min(Number(value ?? 0), LARGEST_INPUT);
      return true;
    case "invalidUtf8":
      if (value === "replace") settings.replacesInvalid = true;
      else if (value !== undefined && value !== "error") throw invalidOption(name, '"error" or "replace"');
      return true;
    case "controlCharacters":
      if (value === "allow") settings.flags |= Flags.controlCharacters;
      else if (value !== undefined && value !== "error") throw invalidOption(name, '"error" or "allow"');
      return true;
    case "embedded":
      settings.flags |= switchOf(name, value, Flags.allowTrailingData);
      settings.isEmbedded = value === true;
      return true;
    case "skipPrefix":
    case "encoding":
      if (value !== undefined && typeof value !== "string") throw invalidOption(name, "a string");
      settings[name] = value;
      return true;
    default:
      return name === "context";
  }
}

export function switchOf(name: string, value: unknown, flag: number): number {
  if (value === true) return flag;
  if (value === false || value === undefined) return 0;
  throw invalidOption(name, "true or false");
}

export function limitOf(name: string, value: unknown): number {
  if (typeof value === "number" && value >= 0 && Math.floor(value) === value) return value;
  throw invalidOption(name, "a whole number, 0 or more");
}

function duplicateFlags(value: unknown): number {
  if (value === "useLast") return Flags.useLast;
  if (value === "useFirst") return Flags.useFirst;
  if (value === "error" || value === undefined) return 0;
  throw invalidOption("duplicateFieldBehavior", '"error", "useFirst" or "useLast"');
}

function numberFlags(value: unknown): number {
  if (value === "double") return Flags.numbersAsDoubles;
  if (value === "string") return Flags.numbersAsStrings;
  if (value === "lossless") return Flags.numbersAsStrings | Flags.losslessNumbers;
  if (value === "exact" || value === undefined) return 0;
  throw invalidOption("numbers", '"exact", "double", "string" or "lossless"');
}
