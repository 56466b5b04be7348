// Collects the imports and helpers that a generated module uses.

import { cached, reachable } from "../graph.ts";
import type { Names } from "./names.ts";
import type { GenerateOptions } from "./options.ts";
import { type HelperSource, TEST_HELPERS, TYPE_HELPERS } from "./typescript-helpers.ts";
import { withShortLines } from "./typescript-layout.ts";

const IMPORTS = [
  "decode",
  "type Infer",
  "JsonNumber",
  "type ParseOptions",
  "type Presence",
  "parse",
  "type StringifyOptions",
  "type StructType",
  "safeParse",
  "stringify",
  "type Type",
  "t",
];

/** These imports and helpers are renamed if a type of the schema has the same name. */
const YIELDING = /\b(JsonNumber|ParseOptions|Presence|StringifyOptions|StructType|Struct|StructField|Json)\b/g;

/** How the module's results differ from the JSON that they are read from: not at all, in values, or in keys. */
export type Conversion = "none" | "values" | "keys";

/** These helpers tie a type to an interface, so that the compiler shows and exports it by the interface's name. */
function namingHelpers(conversion: Conversion) {
  const json = (type: string): string => ({ none: type, values: `Json<${type}>`, keys: "unknown" })[conversion];
  const needs = ["Type", "Presence", ...(conversion === "values" ? ["Json"] : [])];
  const keeps = 'string extends keyof T ? { unknownFields: "keep" } : unknown';
  return {
    Json: {
      needs: [],
      source: `/** The JSON that is read as a \`T\`. */
type Json<T> = T extends bigint ? number | bigint : T extends Date ? string : T extends object
  ? { [Key in keyof T]: Json<T[Key]> }
  : T;`,
    },
    struct: {
      needs: [...needs, "StructType"],
      source: `/** The type of a struct whose result is \`T\`. \`Numbers\` lists the fields that have a fixed width. */
type Struct<T, Numbers = unknown> = StructType<
  T,
  { [Key in keyof T as string extends Key ? never : Key]-?: StructField<T, Key, Numbers> },
  ${json("T")},
  ${conversion === "keys" ? `{ rename: () => string } & (${keeps})` : keeps}
>;
type StructField<T, Key extends keyof T, Numbers, Value = Required<T>[Key]> =
  Key extends keyof Numbers ? Extract<Numbers[Key], Type>
  : object extends Pick<T, Key> ? Type<Value, "optional", ${json("Value")}>
  : [Value] extends [Exclude<Value & object, Date | unknown[]>] ? Struct<Value>
  : Type<Value, Presence, ${json("Value")}>;

/** The fields are made in a function, so that a bundler can drop a struct that nothing imports. */
function struct<T, Numbers = unknown>(
  fields: () => { [Key in keyof T]-?: Type<T[Key]> },
  options: Parameters<typeof t.struct>[1] = {},
): Struct<T, Numbers> {
  return t.struct(fields(), options) as never;
}`,
    },
    checkedStruct: {
      needs,
      source: `/** A struct with further rules, whose result is \`T\`. */
function checkedStruct<T>(make: () => Type<T>): Type<T, Presence, ${json("T")}> {
  return make() as never;
}`,
    },
  };
}

function fitsHelper({ formats }: GenerateOptions): HelperSource {
  return {
    needs: [],
    source: `/** A test for the rules that are not spelt out here. */
function fits(schema: object): (value: unknown) => true | string {
  const { validate } = fromJsonSchema(schema${formats ? ", { formats: true }" : ""})["~standard"];
  return (value) => {
    const { issues } = validate(value);
    return issues === undefined || \`a value that fits the schema (\${issues[0]?.message})\`;
  };
}`,
  };
}

function helpersFor(options: GenerateOptions, conversion: Conversion) {
  return { ...namingHelpers(conversion), ...TEST_HELPERS, fits: fitsHelper(options), ...TYPE_HELPERS };
}

export type Helper = keyof ReturnType<typeof helpersFor>;

export class Support {
  readonly #used = new Set<string>();

  use<Name extends Helper | "Infer" | "Type">(name: Name): Name {
    this.#used.add(name);
    return name;
  }

  /** Returns the code that goes before the module's types, and the code that goes after them. */
  sections(options: GenerateOptions, conversion: Conversion, names: Names): [before: string[], after: string[]] {
    const helpers = new Map<string, HelperSource>(Object.entries(helpersFor(options, conversion)));
    const used = reachable(["t", ...this.#used], (name) => helpers.get(name)?.needs ?? []);
    const local = new Map<string, string>();
    const localized = (code: string): string =>
      code.replace(YIELDING, (name) => cached(local, name, () => names.fresh(name)));
    const imports = IMPORTS.flatMap((entry) => {
      const name = entry.replace("type ", "");
      if (!used.has(name)) return [];
      return localized(name) === name ? entry : `${entry} as ${localized(name)}`;
    });
    const importer = used.has("fits") ? '\nimport { fromJsonSchema } from "zigjson/schema";' : "";
    const sources = [...helpers].flatMap(([name, { source }]) => (used.has(name) ? localized(source) : []));
    // Functions and types are hoisted, so they can go last. Only constants must come first.
    const isConstant = (source: string): boolean => /^const /m.test(source);
    return [
      [withShortLines(`import { ${imports.join(", ")} } from "zigjson";${importer}`), ...sources.filter(isConstant)],
      sources.filter((source) => !isConstant(source)),
    ];
  }
}
