import { INTEGER_RANGES } from "../../../definitions/definition.ts";
import type { Keywords } from "../../../definitions/standard.ts";
import { validatorFor } from "../checking/validator.ts";
import { childShapes, type Member, type NumberForm, type Shape, type Size, type StructForm } from "../forms/form.ts";
import { boundsInside, declaredRange, narrowestFormat } from "../forms/integers.ts";
import { inDependencyOrder, leadingTo, reachable } from "../graph.ts";
import type { JsonSchema, SchemaNode } from "../reading/node.ts";
import { compilePattern } from "../reading/patterns.ts";
import { writeSchema } from "../reading/write-schema.ts";
import { type GenerateOptions, nameShapes, rootShape } from "./names.ts";
import { block, docComment, list, literalOf, propertyName } from "./typescript-syntax.ts";

/**
 * A TypeScript module that declares the schema's types with `t`. The top type comes last.
 *
 * @example
 * writeFileSync("post.ts", generateTypeScript(schema, { name: "Post" }));
 */
export function generateTypeScript(schema: JsonSchema, options: GenerateOptions = {}): string {
  return new Module(rootShape(schema, options, RESERVED)).source();
}

const RESERVED = ["Infer", "Type", "Object", "RegExp", "Symbol"];

const FITS = `/** A test for the keywords that \`t\` has no word for. */
function fits(schema: object): (value: unknown) => true | string {
  const { validate } = fromJsonSchema(schema)["~standard"];
  return (value) => {
    const { issues } = validate(value);
    return issues === undefined || \`a value that fits the schema (\${issues[0]?.message})\`;
  };
}`;

/** The rules of a shape that `t` cannot spell. */
function leftovers({ form, residue }: Shape): SchemaNode[] {
  const nodes = [...residue];
  if ("isUnique" in form && form.isUnique) nodes.push({ rules: { uniqueItems: true } });
  if ("multiplesOf" in form) nodes.push(...form.multiplesOf.map((multipleOf) => ({ rules: { multipleOf } })));
  return nodes;
}

function countsMembers({ form }: Shape): boolean {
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

function sized(type: string, { min, max }: Size, pattern?: string): string {
  return checked(type, { minLength: min?.toString(), maxLength: max?.toString(), pattern });
}

function patternOf(source: string | undefined): string | undefined {
  if (source === undefined) return undefined;
  return compilePattern(source).unicode ? literalOf(source) : `new RegExp(${literalOf(source)})`;
}

function numberType(form: NumberForm): string {
  const format = form.kind === "number" ? "f64" : integerFormat(form);
  const { min, max } = boundsInside(format === "f64" || format === "bigint" ? undefined : INTEGER_RANGES[format], form);
  const limits = [
    ...(form.above === undefined ? [] : [`n > ${literalOf(form.above)}`]),
    ...(form.below === undefined ? [] : [`n < ${literalOf(form.below)}`]),
  ].join(" && ");
  return checked(`t.${format}`, {
    min: min === undefined ? undefined : literalOf(min),
    max: max === undefined ? undefined : literalOf(max),
    test: limits === "" ? undefined : `(n) => ${limits.includes("&&") ? `(${limits})` : limits} || "${limits}"`,
  });
}

function documentOf(nodes: readonly SchemaNode[]): Keywords {
  const names = new Map<object, string>();
  const $defs: Keywords = {};
  const schema = writeSchema(nodes, (identity, build) => {
    if (!names.has(identity)) {
      const name = `part${names.size + 1}`;
      names.set(identity, name);
      $defs[name] = build();
    }
    return { $ref: `#/$defs/${names.get(identity)}` };
  });
  return names.size === 0 ? schema : { ...schema, $defs };
}

class Module {
  readonly #order: readonly Shape[];
  readonly #names: ReadonlyMap<Shape, string>;
  /** TypeScript cannot infer these, so their types are written out. */
  readonly #recursive: ReadonlySet<Shape>;
  /** A rule looks at every member of these, so they keep the undeclared ones. */
  readonly #whole: ReadonlySet<Shape>;
  readonly #declared = new Set<Shape>();

  constructor(root: Shape) {
    const { order, cycleHeads } = inDependencyOrder([root], childShapes);
    const isDeclared = (shape: Shape): boolean =>
      cycleHeads.has(shape) ||
      shape.form.kind === "struct" ||
      (shape.name !== undefined && !(shape.form.kind === "nullable" && shape.form.inner.form.kind === "struct"));
    this.#order = order;
    this.#names = nameShapes(root, isDeclared, RESERVED);
    this.#recursive = leadingTo(order, childShapes, (shape) => cycleHeads.has(shape));
    const judged = order.filter((shape) => leftovers(shape).length > 0);
    this.#whole = new Set([...reachable(judged, childShapes), ...order.filter(countsMembers)]);
    // Refuses now what the generated module would refuse when it loads.
    for (const { residue } of judged) validatorFor({ rules: { allOf: residue } });
  }

  source(): string {
    const named = this.#order.filter((shape) => this.#names.has(shape));
    const imports = [
      ...(named.some((shape) => !this.#recursive.has(shape)) ? ["type Infer"] : []),
      ...(this.#recursive.size > 0 ? ["type Type"] : []),
      "t",
    ];
    const usesFits = this.#order.some((shape) => leftovers(shape).length > 0);
    const sections = [
      "// Generated by zigjson from a JSON Schema.",
      `import { ${imports.join(", ")} } from "zigjson";${usesFits ? '\nimport { fromJsonSchema } from "zigjson/schema";' : ""}`,
      ...(usesFits ? [FITS] : []),
      ...named.map((shape) => this.#declaration(shape)),
    ];
    return `${sections.join("\n\n")}\n`;
  }

  #declaration(shape: Shape): string {
    const name = this.#names.get(shape);
    const value = this.#definition(shape);
    this.#declared.add(shape);
    const lines = this.#recursive.has(shape)
      ? [`export type ${name} = ${this.#typeDefinition(shape)};`, `export const ${name}: Type<${name}> = ${value};`]
      : [`export const ${name} = ${value};`, `export type ${name} = Infer<typeof ${name}>;`];
    return [...docComment(shape.description), ...lines].join("\n");
  }

  #expression(shape: Shape): string {
    const name = this.#names.get(shape);
    if (name === undefined) return this.#definition(shape);
    return this.#declared.has(shape) ? name : `t.recursive(() => ${name})`;
  }

  #definition(shape: Shape): string {
    const nodes = leftovers(shape);
    return checked(this.#form(shape), { test: nodes.length > 0 ? `fits(${literalOf(documentOf(nodes))})` : undefined });
  }

  #form(shape: Shape): string {
    const { form } = shape;
    const children = (): string[] => childShapes(shape).map((child) => this.#expression(child));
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
      case "string": {
        const [first, ...more] = form.patterns;
        const type = sized("t.string", form.size, patternOf(first));
        return more.reduce((inner, pattern) => checked(inner, { pattern: patternOf(pattern) }), type);
      }
      case "enum": {
        const literals = form.values.map((value) => `t.literal(${literalOf(value)})`);
        if (literals.length === 1) return literals[0];
        const areNames = form.values.every((value) => typeof value === "string");
        return areNames ? `t.enum(${literalOf(form.values)})` : `t.union(${list("[", literals)})`;
      }
      case "array":
      case "record":
        return sized(`t.${form.kind}(${children()})`, form.size);
      case "nullable":
        return `t.nullable(${children()})`;
      case "tuple":
      case "union":
        return `t.${form.kind}(${list("[", children())})`;
      case "struct":
        return sized(this.#struct(form, this.#whole.has(shape)), form.size);
      case "discriminated": {
        const arms = form.arms.flatMap((arm) =>
          arm.tags.map((tag) => `${propertyName(tag)}: ${this.#expression(arm.shape)}`),
        );
        return `t.discriminated(${literalOf(form.tag)}, ${list("{", arms)})`;
      }
    }
  }

  #struct({ members, isOpen }: StructForm, isWhole: boolean): string {
    const fields = members.flatMap((member) => {
      const type = this.#expression(member.shape);
      const optional = type.startsWith("t.nullable(") ? type.replace("t.nullable", "t.nullish") : `t.optional(${type})`;
      return [...this.#comment(member), `${propertyName(member.key)}: ${member.isRequired ? type : optional},`];
    });
    const options = isOpen ? `, { unknownFields: "${isWhole ? "keep" : "ignore"}" }` : "";
    return `t.struct(${block("{", fields, "}")}${options})`;
  }

  #comment({ description, shape }: Member): string[] {
    return this.#names.has(shape) && description === shape.description ? [] : docComment(description);
  }

  #type(shape: Shape): string {
    return this.#names.get(shape) ?? this.#typeDefinition(shape);
  }

  #typeDefinition(shape: Shape): string {
    const { form } = shape;
    const children = (): string[] => childShapes(shape).map((child) => this.#type(child));
    switch (form.kind) {
      case "any":
      case "never":
        return "unknown";
      case "integer":
        return /64|bigint/.test(integerFormat(form)) ? "bigint" : "number";
      case "enum":
        return form.values.map(literalOf).join(" | ");
      case "array": {
        const [element] = children();
        return element.includes("|") ? `(${element})[]` : `${element}[]`;
      }
      case "record":
        return `{ [key: string]: ${children()} }`;
      case "nullable":
        return `${children()} | null`;
      case "tuple":
        return list("[", children());
      case "union":
      case "discriminated":
        return children().join(" | ");
      case "struct": {
        const fields = form.members.flatMap((member) => [
          ...this.#comment(member),
          `${propertyName(member.key)}${member.isRequired ? "" : "?"}: ${this.#type(member.shape)};`,
        ]);
        return block("{", fields, "}");
      }
      default:
        return form.kind;
    }
  }
}
