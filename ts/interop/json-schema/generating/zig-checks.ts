// Writes the statements of each `validate`, which checks the rules that Zig's types cannot express.

import type { Primitive } from "../../../definitions/definition.ts";
import { RULES } from "../../../definitions/rules.ts";
import { type Blueprint, childBlueprints, type Form, type NumberForm } from "../blueprints/blueprint.ts";
import { leadingTo } from "../graph.ts";
import type { Bound } from "../reading/node.ts";
import { type Limit, limitsOf } from "./limits.ts";
import type { Helper } from "./zig-helpers.ts";
import { block, floatLiteral, stringLiteral } from "./zig-syntax.ts";
import { DYNAMIC, integerTypeOf, isZigEnum, listedType, STRING, type ZigTypes } from "./zig-types.ts";

function refuseIf(condition: string, error: string): string {
  return `if (${condition}) return error.${error};`;
}

function isScalar({ form }: Blueprint): boolean {
  if (form.kind === "enum") return listedType(form) !== DYNAMIC;
  return form.kind === "string" || form.kind === "integer" || form.kind === "number" || form.kind === "boolean";
}

/** Lists the schema's keywords that neither the Zig type nor its `validate` enforces. */
export function uncheckedKeywords({ form, residue }: Blueprint): string[] {
  const keywords = residue.flatMap(({ rules }) => {
    const all = Object.keys(rules).filter((keyword) => keyword !== "properties");
    return all.some((keyword) => keyword.startsWith("unevaluated"))
      ? all.filter((one) => one.startsWith("unevaluated"))
      : all;
  });
  if (form.kind === "string" && form.patterns.length > 0) keywords.push("pattern");
  if (form.kind === "string" && form.formats.length > 0) keywords.push("format");
  if ("isUnique" in form && form.isUnique && !(form.kind === "array" && isScalar(form.element)))
    keywords.push("uniqueItems");
  if (form.kind === "struct" && form.size.min !== undefined) keywords.push("minProperties");
  if (form.kind === "struct" && form.size.max !== undefined) keywords.push("maxProperties");
  return keywords;
}

export class ZigChecks {
  readonly #types: ZigTypes;
  readonly #helpers: Set<Helper>;
  readonly #checked: ReadonlySet<Blueprint>;

  constructor(types: ZigTypes, helpers: Set<Helper>) {
    this.#types = types;
    this.#helpers = helpers;
    const parts = (blueprint: Blueprint): readonly Blueprint[] =>
      types.isContainer(blueprint)
        ? [...childBlueprints(blueprint), ...types.slotsOf(blueprint).map((slot) => slot.blueprint)]
        : childBlueprints(blueprint);
    this.#checked = leadingTo(types.blueprints, parts, ({ form }) => this.#directChecks(form, "value").length > 0);
  }

  isChecked(blueprint: Blueprint): boolean {
    return this.#checked.has(blueprint);
  }

  /** Statements that check the expression `value`. `depth` keeps the captures of nested loops apart. */
  of(blueprint: Blueprint, value: string, depth = 0): string[] {
    if (this.#types.isContainer(blueprint)) return this.isChecked(blueprint) ? [`try ${value}.validate();`] : [];
    const { form } = blueprint;
    const own = this.#directChecks(form, value);
    if (form.kind === "tuple")
      return form.elements.flatMap((element, at) => this.of(element, `${value}[${at}]`, depth));
    if (form.kind === "nullable") return this.within(`if (${value})`, form.inner, depth);
    if (form.kind === "array") return [...own, ...this.within(`for (${value})`, form.element, depth)];
    if (form.kind === "record") return [...own, ...this.within(`for (${value}.map.values())`, form.value, depth)];
    return own;
  }

  /** Statements that check what `head`, an `if` or a `for`, captures. */
  within(head: string, blueprint: Blueprint, depth = 0): string[] {
    const capture = `${head.startsWith("if") ? "present" : "item"}${depth === 0 ? "" : depth + 1}`;
    const body = this.of(blueprint, capture, depth + 1);
    if (body.length === 0) return [];
    return [
      body.length === 1 && body[0].startsWith("try ")
        ? `${head} |${capture}| ${body[0]}`
        : block(`${head} |${capture}|`, body),
    ];
  }

  #directChecks(form: Form, value: string): string[] {
    switch (form.kind) {
      case "never":
        // The condition is always true. A bare `return` would not compile, as Zig refuses unused values.
        return [refuseIf(`@TypeOf(${value}) == ${DYNAMIC}`, "Forbidden")];
      case "null":
        return [refuseIf(`${value} != .null`, "NotListed")];
      case "integer":
      case "number":
        return this.#number(form, value);
      case "string":
        return comparisons(limitsOf(form), () => this.#call("characterCount", value));
      case "enum": {
        if (isZigEnum(form)) return [];
        const type = listedType(form);
        return [refuseIf(`!(${form.values.map((one) => equals(value, type, one)).join(" or ")})`, "NotListed")];
      }
      case "array": {
        const repeats =
          form.isUnique && isScalar(form.element) ? [refuseIf(this.#call("hasRepeats", value), "Repeated")] : [];
        return [...comparisons(limitsOf(form), () => `${value}.len`), ...repeats];
      }
      case "record":
        return comparisons(limitsOf(form), () => `${value}.map.count()`);
      default:
        return [];
    }
  }

  #number(form: NumberForm, value: string): string[] {
    const range = form.kind === "integer" ? integerTypeOf(form).range : undefined;
    const multiples = form.multiplesOf.map((divisor) => {
      const isWhole = range !== undefined && Number.isSafeInteger(divisor) && divisor <= range[1];
      const float = range === undefined ? value : `@floatFromInt(${value})`;
      const condition = isWhole
        ? `@rem(${value}, ${divisor}) != 0`
        : `!${this.#call("isMultiple", float, floatLiteral(divisor))}`;
      return refuseIf(condition, "NotAMultiple");
    });
    const bounds = comparisons(limitsOf(form, range), () => value, range === undefined ? floatLiteral : undefined);
    return [...bounds, ...multiples];
  }

  #call(helper: Helper, ...parameters: string[]): string {
    this.#helpers.add(helper);
    return `${helper}(${parameters.join(", ")})`;
  }
}

const OPPOSITES: Readonly<Record<string, string>> = { ">=": "<", "<=": ">", ">": "<=", "<": ">=" };

/** Writes a statement for each rule that is a comparison. `measure` gives the number or length to compare. */
function comparisons(
  limits: readonly Limit[],
  measure: () => string,
  literal = (whole: Bound): string => `${BigInt(whole)}`,
): string[] {
  return limits.flatMap(([name, limit]) => {
    const { operator, subject } = RULES[name];
    if (operator === undefined) return [];
    const [below, above] = subject === "length" ? ["TooShort", "TooLong"] : ["TooSmall", "TooLarge"];
    const condition = `${measure()} ${OPPOSITES[operator]} ${literal(limit as Bound)}`;
    return refuseIf(condition, operator.startsWith(">") ? below : above);
  });
}

function equals(value: string, type: string, constant: Primitive): string {
  if (type === STRING) return `std.mem.eql(u8, ${value}, ${stringLiteral(constant as string)})`;
  if (type === "f64") return `${value} == ${floatLiteral(constant as number)}`;
  if (type !== DYNAMIC) return `${value} == ${type === "bool" ? constant : BigInt(constant as Bound)}`;
  const tagged = (tag: string, payload: string): string =>
    `(${value} == .${tag} and ${equals(`${value}.${tag}`, payload, constant)})`;
  if (typeof constant === "string") return tagged("string", STRING);
  if (typeof constant === "boolean") return tagged("bool", "bool");
  const isWhole = typeof constant === "bigint" || Number.isInteger(constant);
  return isWhole ? `${tagged("integer", "i64")} or ${tagged("float", "f64")}` : tagged("float", "f64");
}
