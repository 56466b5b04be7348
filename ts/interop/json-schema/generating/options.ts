import { checkOptionNames, invalidOption } from "../../../base/option-checks.ts";
import { isStringList } from "../reading/assertions.ts";
import { checkSchemaOptions, type JsonSchemaOptions, SCHEMA_OPTIONS } from "../reading/options.ts";

/**
 * The options of `generateTypeScript`. `generateZig` takes all but `rename`, `dates` and `integers`.
 *
 * @example
 * generateTypeScript(document, { operations: true, only: ["createPet"], rename: "camelCase" });
 */
export interface GenerateOptions extends JsonSchemaOptions {
  /** The name of the top type, which starts with a capital letter. Default: the schema's `title`, or `Root`. */
  readonly name?: string | undefined;
  /** Also declares the JSON request and responses of each operation in an OpenAPI document. Default: `false`. */
  readonly operations?: boolean | undefined;
  /** Declares only these types, schemas or operations, and what they refer to. */
  readonly only?: readonly string[] | undefined;
  /** Gives the fields names in this style. Their JSON keys stay as they are. */
  readonly rename?: "camelCase" | "PascalCase" | "snake_case" | "kebab-case" | "SCREAMING_SNAKE_CASE" | undefined;
  /** Reads strings of the format `date-time` as `Date`. Default: `false`. */
  readonly dates?: boolean | undefined;
  /** One result type for all integers. `"number"` refuses those beyond 2^53. Default: by each one's range. */
  readonly integers?: "number" | "bigint" | undefined;
}

export type Style = NonNullable<GenerateOptions["rename"]>;

export const STYLES: readonly Style[] = ["snake_case", "kebab-case", "camelCase", "PascalCase", "SCREAMING_SNAKE_CASE"];

export type Language = "typescript" | "zig";

const OF_TYPESCRIPT = ["rename", "dates", "integers"] as const;

export function checkGenerateOptions(options: GenerateOptions, language: Language, reserved: readonly string[]): void {
  checkOptionNames(options, ["name", "operations", "only", ...OF_TYPESCRIPT, ...SCHEMA_OPTIONS]);
  checkSchemaOptions(options);
  const { name, only, rename, integers } = options;
  if (name !== undefined && (!/^[A-Z][A-Za-z0-9]*$/.test(name) || reserved.includes(name))) {
    throw invalidOption("name", `a capital letter, then letters and digits, and none of ${reserved.join(", ")}`);
  }
  for (const flag of ["operations", "dates"] as const) {
    if (![undefined, true, false].includes(options[flag])) throw invalidOption(flag, "true or false");
  }
  if (only !== undefined && !(isStringList(only) && only.length > 0)) {
    throw invalidOption("only", "a list of one name or more");
  }
  if (rename !== undefined && !STYLES.includes(rename)) throw invalidOption("rename", `one of ${STYLES.join(", ")}`);
  if (![undefined, "number", "bigint"].includes(integers)) throw invalidOption("integers", '"number" or "bigint"');
  const misplaced = OF_TYPESCRIPT.find((option) => language === "zig" && options[option]);
  if (misplaced !== undefined) throw invalidOption(misplaced, "left out for Zig");
}
