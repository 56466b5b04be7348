import { DEPTH_CEILING } from "../base/generated/abi.ts";
import { checkOptionNames, invalidOption } from "../base/option-checks.ts";
import type { StringifyOptions } from "../definitions/options.ts";
import { DEFAULT_MAX_DEPTH, limitOf } from "../definitions/settings.ts";

const FLAGS = [
  "emitNullOptionalFields",
  "omitDefaults",
  "sortKeys",
  "escapeUnicode",
  "escapeHtml",
  "emitNonportableNumbersAsStrings",
] as const;

/** The options of a call, checked, with the defaults filled in. */
export interface WriteSettings {
  /** As the caller gave them, for hooks. */
  readonly options: StringifyOptions;
  /** One level of indentation, or `""` to minify. */
  readonly indent: string;
  readonly maxDepth: number;
  /** Whether some fields are left out because of their value. */
  readonly omitsFields: boolean;
  /** The characters to escape beyond what JSON requires. */
  readonly escaped: RegExp | undefined;
}

let names: readonly string[] | undefined;
let defaults: WriteSettings | undefined;

export function settingsOf(options: StringifyOptions | undefined): WriteSettings {
  if (options === undefined) {
    defaults ??= settingsOf(Object.freeze({}));
    return defaults;
  }
  names ??= ["fieldAliases", "whitespace", ...FLAGS, "nonFiniteNumbers", "maxDepth", "context"];
  checkOptionNames(options, names);
  for (const flag of FLAGS) {
    if (options[flag] !== undefined && typeof options[flag] !== "boolean") throw invalidOption(flag, "true or false");
  }
  const { nonFiniteNumbers = false } = options;
  if (typeof nonFiniteNumbers !== "boolean" && nonFiniteNumbers !== "bare") {
    throw invalidOption("nonFiniteNumbers", 'true, false or "bare"');
  }
  return {
    options,
    indent: indentOf(options.whitespace),
    maxDepth: Math.min(limitOf("maxDepth", options.maxDepth ?? DEFAULT_MAX_DEPTH), DEPTH_CEILING),
    omitsFields: options.omitDefaults === true || options.emitNullOptionalFields === false,
    escaped: escapedBy(options),
  };
}

export function indentOf(whitespace: StringifyOptions["whitespace"] = "minified"): string {
  if (whitespace === "minified") return "";
  if (whitespace === "tab") return "\t";
  if (Number.isInteger(whitespace) && whitespace >= 1 && whitespace <= 8) return " ".repeat(whitespace);
  throw invalidOption("whitespace", '"minified", "tab", or 1 to 8 spaces');
}

function escapedBy({ escapeUnicode, escapeHtml }: StringifyOptions): RegExp | undefined {
  if (escapeUnicode) return escapeHtml ? /[<>&\u007f-\uffff]/g : /[\u007f-\uffff]/g;
  return escapeHtml ? /[<>&\u2028\u2029]/g : undefined;
}
