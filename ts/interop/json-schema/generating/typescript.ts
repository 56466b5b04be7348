import { INTEGER_RANGES } from "../../../definitions/definition.ts";
import { DURATION_PATTERN } from "../../../definitions/string-formats.ts";
import {
  type Blueprint,
  childBlueprints,
  type Form,
  type Member,
  type NumberForm,
  type Size,
  type StructForm,
} from "../blueprints/blueprint.ts";
import { omittedAround } from "../blueprints/choices.ts";
import { boundsInside, declaredRange, narrowestFormat } from "../blueprints/integers.ts";
import { inDependencyOrder, leadingTo } from "../graph.ts";
import type { Bound, JsonSchema, SchemaNode } from "../reading/node.ts";
import { inUnicodeSyntax } from "../reading/patterns.ts";
import { nameBlueprints } from "./names.ts";
import { type GenerateOptions, type Roots, rootsOf } from "./roots.ts";
import { ANY_NUMBER, OMITTING } from "./typescript-helpers.ts";
import { block, docComment, list, literalOf, propertyName } from "./typescript-syntax.ts";
import { Tests } from "./typescript-tests.ts";
import { wholeBlueprints } from "./whole.ts";

/**
 * A TypeScript module that declares the schema's types with `t`. The top type comes last. For an OpenAPI document, it
 * declares each named schema.
 *
 * @example
 * writeFileSync("post.ts", generateTypeScript(schema, { name: "Post" }));
 */
export function generateTypeScript(schema: JsonSchema, options: GenerateOptions = {}): string {
  return new Module(rootsOf(schema, options, "typescript", RESERVED)).source(options.formats === true);
}

const RESERVED = ["Infer", "Type", "Object", "RegExp", "Symbol"];

/** The rules of a blueprint that `t` cannot spell. */
function leftovers({ form, residue }: Blueprint): readonly SchemaNode[] {
  const formats = form.kind === "string" ? form.formats.slice(FORMAT_TYPES[form.formats[0]] ? 1 : 0) : [];
  return [...residue, ...formats.map((format) => ({ rules: { format } }))];
}

function isUnique(form: Form): boolean {
  return "isUnique" in form && form.isUnique;
}

function uniqueRule(form: Form): { readonly unique: string | undefined } {
  return { unique: isUnique(form) ? "true" : undefined };
}

function countsMembers({ form }: Blueprint): boolean {
  return form.kind === "struct" && (form.size.min ?? form.size.max) !== undefined;
}

function integerFormat(form: NumberForm) {
  const [min, max] = declaredRange(form, INTEGER_RANGES.int);
  const format = narrowestFormat(min, max) ?? "bigint";
  // An unsigned type is not chosen merely because the schema says int64 and 0 or more.
  return format === "u64" && form.format === "int64" && max <= INTEGER_RANGES.i64[1] ? "i64" : format;
}

function checked(type: string, rules: Readonly<Record<string, string | undefined>>): string {
  const given = Object.entries(rules).flatMap(([name, rule]) => (rule === undefined ? [] : `${name}: ${rule}`));
  return given.length === 0 ? type : `t.check(${type}, ${list("{", given)})`;
}

function omitting(type: string, keys: readonly string[]): string {
  return keys.length === 0 ? type : `omitting(${type}, ${literalOf(keys)})`;
}

function sized(type: string, { min, max }: Size, more?: Readonly<Record<string, string | undefined>>): string {
  return checked(type, { minLength: min?.toString(), maxLength: max?.toString(), ...more });
}

function patternOf(source: string | undefined): string | undefined {
  if (source === undefined) return undefined;
  const respelt = inUnicodeSyntax(source);
  return respelt !== undefined ? literalOf(respelt) : `new RegExp(${literalOf(source)})`;
}

function numberType(form: NumberForm): string {
  const format = form.kind === "number" ? "f64" : integerFormat(form);
  const { min, max } = boundsInside(format === "f64" || format === "bigint" ? undefined : INTEGER_RANGES[format], form);
  const spelt = (bounds: Readonly<Record<string, Bound | undefined>>) =>
    Object.fromEntries(
      Object.entries(bounds).map(([rule, bound]) => [rule, bound === undefined ? bound : literalOf(bound)]),
    );
  const [multipleOf, ...more] = form.multiplesOf;
  const type = form.isImplied ? "anyNumber" : `t.${format}`;
  const first = checked(type, spelt({ min, max, gt: form.above, lt: form.below, multipleOf }));
  return more.reduce<string>((inner, next) => checked(inner, spelt({ multipleOf: next })), first);
}

const FORMAT_TYPES: Readonly<Record<string, string | undefined>> = {
  email: "email",
  uuid: "uuid",
  uri: "url",
  hostname: "hostname",
  ipv4: "ipv4",
  ipv6: "ipv6",
  date: "isoDate",
  time: "isoTime",
  "date-time": "isoDateTime",
  duration: "isoDuration",
};

function stringType({ formats: [format], patterns, size }: Form & { kind: "string" }): string {
  // `t.isoDuration` reads more than RFC 3339 allows.
  const [first, ...more] = format === "duration" ? [DURATION_PATTERN.source, ...patterns] : patterns;
  const type = sized(`t.${FORMAT_TYPES[format] ?? "string"}`, size, { pattern: patternOf(first) });
  return more.reduce((inner, pattern) => checked(inner, { pattern: patternOf(pattern) }), type);
}

class Module {
  readonly #order: readonly Blueprint[];
  readonly #names: ReadonlyMap<Blueprint, string>;
  /** TypeScript cannot infer these, so their types are written out. */
  readonly #recursive: ReadonlySet<Blueprint>;
  /** These keep their undeclared members. */
  readonly #whole: ReadonlySet<Blueprint>;
  readonly #declared = new Set<Blueprint>();
  readonly #tests = new Tests();
  readonly #origin: string;

  constructor({ blueprints: roots, isOpenApi }: Roots) {
    this.#origin = isOpenApi ? "an OpenAPI document" : "a JSON Schema";
    const { order, cycleHeads } = inDependencyOrder(roots, childBlueprints);
    const isDeclared = (blueprint: Blueprint): boolean =>
      cycleHeads.has(blueprint) ||
      blueprint.form.kind === "struct" ||
      (blueprint.name !== undefined &&
        !(blueprint.form.kind === "nullable" && blueprint.form.inner.form.kind === "struct"));
    this.#order = order;
    this.#names = nameBlueprints(roots, isDeclared, RESERVED);
    this.#recursive = leadingTo(order, childBlueprints, (blueprint) => cycleHeads.has(blueprint));
    const judged = wholeBlueprints(order, (one) => leftovers(one).length > 0 || isUnique(one.form));
    this.#whole = new Set([...judged, ...order.filter(countsMembers)]);
  }

  source(enforcesFormats: boolean): string {
    const named = this.#order.filter((blueprint) => this.#names.has(blueprint));
    const types = named.map((blueprint) => this.#declaration(blueprint));
    const needs = this.#tests.needs(enforcesFormats);
    const usesAnyNumber = this.#order.some(({ form }) => form.kind === "number" && form.isImplied);
    const omits = this.#order.some(({ form }) => form.kind === "struct" && form.omitted.length > 0);
    const imports = [
      ...(named.some((blueprint) => !this.#recursive.has(blueprint)) ? ["type Infer"] : []),
      ...needs.imports,
      ...(usesAnyNumber ? ["parse"] : []),
      ...(this.#recursive.size > 0 || omits ? ["type Type"] : []),
      "t",
    ];
    const importer = this.#tests.usesImporter ? '\nimport { fromJsonSchema } from "zigjson/schema";' : "";
    const sections = [
      `// Generated by zigjson from ${this.#origin}.`,
      `import { ${imports.join(", ")} } from "zigjson";${importer}`,
      ...needs.declarations,
      ...(usesAnyNumber ? [ANY_NUMBER] : []),
      ...(omits ? [OMITTING] : []),
      ...types,
    ];
    return `${sections.join("\n\n")}\n`;
  }

  #declaration(blueprint: Blueprint): string {
    const name = this.#names.get(blueprint);
    const value = this.#definition(blueprint);
    this.#declared.add(blueprint);
    const lines = this.#recursive.has(blueprint)
      ? [`export type ${name} = ${this.#typeDefinition(blueprint)};`, `export const ${name}: Type<${name}> = ${value};`]
      : [`export const ${name} = ${value};`, `export type ${name} = Infer<typeof ${name}>;`];
    return [...docComment(blueprint.description), ...lines].join("\n");
  }

  #expression(blueprint: Blueprint): string {
    const name = this.#names.get(blueprint);
    if (name === undefined) return this.#definition(blueprint);
    return this.#declared.has(blueprint) ? name : `t.recursive(() => ${name})`;
  }

  #definition(blueprint: Blueprint): string {
    const type = this.#form(blueprint);
    const tests = this.#tests.of(leftovers(blueprint), blueprint.form);
    const tested = tests.reduce((inner, test) => checked(inner, { test }), type);
    return omitting(tested, omittedAround(blueprint));
  }

  #form(blueprint: Blueprint): string {
    const { form } = blueprint;
    const children = (): string[] => childBlueprints(blueprint).map((child) => this.#expression(child));
    switch (form.kind) {
      case "any":
      case "null":
        return `t.${form.kind}`;
      case "never":
        return 't.check(t.any, { test: () => "no value" })';
      case "boolean":
        return "t.bool";
      case "integer":
      case "number":
        return numberType(form);
      case "string":
        return stringType(form);
      case "enum": {
        const literals = form.values.map((value) => `t.literal(${literalOf(value)})`);
        if (literals.length === 1) return literals[0];
        const areNames = form.values.every((value) => typeof value === "string");
        return areNames ? `t.enum(${literalOf(form.values)})` : `t.union(${list("[", literals)})`;
      }
      case "array":
        return sized(`t.array(${children()})`, form.size, uniqueRule(form));
      case "record": {
        const [value, keys] = children();
        return sized(`t.record(${value}${keys ? `, { keys: ${keys} }` : ""})`, form.size);
      }
      case "nullable":
        return `t.nullable(${children()})`;
      case "tuple": {
        const elements = children().map((type, at) => (at < form.fewest ? type : `t.optional(${type})`));
        const rest = form.rest ? `, { rest: ${this.#expression(form.rest)} }` : "";
        return sized(
          `t.tuple(${list("[", elements.slice(0, form.elements.length))}${rest})`,
          form.size,
          uniqueRule(form),
        );
      }
      case "union":
        return `t.union(${list("[", children())})`;
      case "struct":
        return sized(this.#struct(form, this.#whole.has(blueprint)), form.size);
      case "discriminated": {
        const arms = form.arms.flatMap((arm) =>
          arm.tags.map((tag) => `${propertyName(tag)}: ${this.#expression(arm.blueprint)}`),
        );
        return `t.discriminated(${literalOf(form.tag)}, ${list("{", arms)})`;
      }
    }
  }

  #struct({ members, omitted, isOpen, rest }: StructForm, isWhole: boolean): string {
    const fields = members.flatMap((member) => {
      const type = this.#expression(member.blueprint);
      const optional = type.startsWith("t.nullable(") ? type.replace("t.nullable", "t.nullish") : `t.optional(${type})`;
      return [...this.#comment(member), `${propertyName(member.key)}: ${member.isRequired ? type : optional},`];
    });
    const others = rest ? `rest: ${this.#expression(rest)}` : `unknownFields: "${isWhole ? "keep" : "ignore"}"`;
    const options = isOpen ? `, { ${others} }` : "";
    // A struct that ignores undeclared keys neither reads nor writes the omitted ones.
    const named = isOpen && !rest && !isWhole ? [] : omitted;
    fields.push(...named.map((key) => `${propertyName(key)}: t.optional(t.any),`));
    return omitting(`t.struct(${block("{", fields, "}")}${options})`, named);
  }

  #comment({ description, blueprint }: Member): string[] {
    return this.#names.has(blueprint) && description === blueprint.description ? [] : docComment(description);
  }

  #type(blueprint: Blueprint): string {
    return this.#names.get(blueprint) ?? this.#typeDefinition(blueprint);
  }

  #typeDefinition(blueprint: Blueprint): string {
    const { form } = blueprint;
    const children = (): string[] => childBlueprints(blueprint).map((child) => this.#type(child));
    switch (form.kind) {
      case "any":
      case "never":
        return "unknown";
      case "number":
        return form.isImplied ? "number | bigint" : "number";
      case "integer":
        return /64|bigint/.test(integerFormat(form)) ? "bigint" : "number";
      case "enum":
        return form.values.map(literalOf).join(" | ");
      case "array": {
        const [element] = children();
        return element.includes("|") ? `(${element})[]` : `${element}[]`;
      }
      case "record":
        return form.keys?.form.kind === "enum"
          ? `{ [key in ${children()[1]}]?: ${children()[0]} }`
          : `{ [key: string]: ${children()[0]} }`;
      case "nullable":
        return `${children()} | null`;
      case "tuple":
        return list(
          "[",
          children().map((type, at) => {
            const element = type.includes("|") ? `(${type})` : type;
            return at < form.fewest ? type : at < form.elements.length ? `${element}?` : `...${element}[]`;
          }),
        );
      case "union":
      case "discriminated":
        return children().join(" | ");
      case "struct": {
        const fields = form.members.flatMap((member) => [
          ...this.#comment(member),
          `${propertyName(member.key)}${member.isRequired ? "" : "?"}: ${this.#type(member.blueprint)};`,
        ]);
        return block("{", fields, "}");
      }
      default:
        return form.kind;
    }
  }
}
