import { Rejection } from "../../base/errors/rejection.ts";
import { checkOptionNames } from "../../base/option-checks.ts";
import {
  ANY,
  type Constraints,
  type Definition,
  INTEGER_RANGES,
  type NumberFormat,
} from "../../definitions/definition.ts";
import type { Type } from "../../definitions/type.ts";
import { createType } from "../../factories/create.ts";
import { any } from "../../factories/untyped.ts";
import { parse } from "../../read/calls.ts";
import { type Blueprint, childBlueprints, type Form, type NumberForm, type Size } from "./blueprints/blueprint.ts";
import { blueprintOf } from "./blueprints/blueprint-of.ts";
import { boundsInside, narrowestFormat } from "./blueprints/integers.ts";
import { hasRepeats, isMultipleOf } from "./checking/json-values.ts";
import { validatorFor } from "./checking/validator.ts";
import { constrained, defineGraph, requireNumbers } from "./definitions.ts";
import { type Bound, type JsonSchema, type SchemaNode, unsupported } from "./reading/node.ts";
import { compilePattern } from "./reading/patterns.ts";
import { type JsonSchemaOptions, readSchema } from "./reading/read-schema.ts";
import { writeSchema } from "./reading/write-schema.ts";

/**
 * A type that accepts what a JSON Schema accepts, and gives the JSON as plain values. What it cannot enforce is
 * `UnsupportedSchema`. `T` is taken on trust.
 *
 * @example
 * const Tags = fromJsonSchema<string[]>({ type: "array", items: { type: "string" }, maxItems: 10 });
 */
export function fromJsonSchema<T = unknown>(schema: JsonSchema, options: JsonSchemaOptions = {}): Type<T> {
  checkOptionNames(options, ["remotes", "draft"]);
  const definition = defineGraph(
    blueprintOf(readSchema(schema, options)),
    childBlueprints,
    ({ form, residue }, definitionOf) => constrained(defineForm(form, definitionOf), residueRules(residue)),
  );
  return createType(definition);
}

function defineForm(form: Form, definitionOf: (blueprint: Blueprint) => Definition): Definition {
  switch (form.kind) {
    case "any":
    case "null":
      return { kind: form.kind };
    case "never":
      return constrained(ANY, { test: () => "no value here", describeTest: () => ({ not: {} }) });
    case "boolean":
      return { kind: "bool" };
    case "integer":
    case "number":
      return defineNumber(form);
    case "string": {
      const [pattern, ...more] = form.patterns.map(compilePattern);
      const first = constrained({ kind: "string" }, { ...lengths(form.size), pattern });
      return more.reduce((inner, next) => constrained(inner, { pattern: next }), first);
    }
    case "enum":
      return { kind: "enum", members: form.values.map((value) => ({ value, json: value })) };
    case "array":
      return constrained(
        { kind: "array", element: definitionOf(form.element) },
        { ...lengths(form.size), ...(form.isUnique && UNIQUE) },
      );
    case "tuple":
      return constrained({ kind: "tuple", elements: form.elements.map(definitionOf) }, form.isUnique ? UNIQUE : {});
    case "record":
      return constrained({ kind: "record", value: definitionOf(form.value) }, lengths(form.size));
    case "struct": {
      const declared = form.members.map(({ key, blueprint, isRequired }) => {
        const inner = definitionOf(blueprint);
        return { name: key, key, definition: isRequired ? inner : ({ kind: "optional", inner } as const) };
      });
      const struct: Definition = { kind: "struct", declared, unknownFields: form.isOpen ? "keep" : "error" };
      const { min: minProperties, max: maxProperties } = form.size;
      if ((minProperties ?? maxProperties) === undefined) return struct;
      return constrained(struct, {
        ...lengths(form.size),
        describeTest: () => defined({ minProperties, maxProperties }),
      });
    }
    case "discriminated": {
      const declared = form.arms.flatMap(({ tags, blueprint }) =>
        tags.map((tag) => [tag, definitionOf(blueprint)] as const),
      );
      return { kind: "discriminated", tag: form.tag, declared };
    }
    case "nullable":
      return { kind: "nullable", inner: definitionOf(form.inner) };
    case "union":
      return { kind: "union", arms: form.arms.map(definitionOf) };
  }
}

function lengths({ min, max }: Size): Constraints {
  return { minLength: min, maxLength: max };
}

/** The keywords that have a value, fit for `JSON.stringify`. */
function defined(keywords: Readonly<Record<string, Bound | undefined>>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(keywords).flatMap(([name, bound]) => (bound === undefined ? [] : [[name, Number(bound)]])),
  );
}

const UNIQUE: Constraints = {
  test(items, options) {
    requireNumbers(options);
    return !hasRepeats(items as unknown[]) || "an array without repeats";
  },
  describeTest: () => ({ uniqueItems: true }),
};

function bare(format: NumberFormat): Definition {
  return { kind: "number", format, quoted: false };
}

function defineNumber(form: NumberForm): Definition {
  const { above, below } = form;
  const narrow = form.kind === "integer" ? narrowestFormat(form.min ?? -Infinity, form.max ?? Infinity) : undefined;
  const isNarrow = narrow !== undefined && typeof INTEGER_RANGES[narrow][0] === "number";
  let definition = isNarrow
    ? constrained(bare(narrow), boundsInside(INTEGER_RANGES[narrow], form))
    : constrained(wideNumber(form), wideBounds(form));
  const add = (test: (number: Bound) => boolean, expected: string, keywords: Record<string, Bound>): void => {
    definition = constrained(definition, {
      test: (number) => test(number as Bound) || expected,
      describeTest: () => defined(keywords),
    });
  };
  if (above !== undefined) add((number) => number > above, `more than ${above}`, { exclusiveMinimum: above });
  if (below !== undefined) add((number) => number < below, `less than ${below}`, { exclusiveMaximum: below });
  for (const multipleOf of form.multiplesOf) {
    add((number) => isMultipleOf(number, multipleOf), `a multiple of ${multipleOf}`, { multipleOf });
  }
  return definition;
}

function wideBounds({ min, max, isImplied }: NumberForm): Constraints {
  // The exporter does not know that our hook gives the very number that it read.
  const isHidden = isImplied && (min ?? max) !== undefined;
  return { min, max, describeTest: isHidden ? () => defined({ minimum: min, maximum: max }) : undefined };
}

/** An integer is a `number` where that is exact, and a `bigint` beyond. */
function wideNumber({ kind, isImplied }: NumberForm): Definition {
  if (kind === "integer") return { kind: "union", arms: [bare("int"), bare("bigint")] };
  if (!isImplied) return bare("f64");
  return {
    kind: "custom",
    inner: bare("numberString"),
    parse: (text) => parse(any, text as string),
    stringify: String,
  };
}

function residueRules(residue: readonly SchemaNode[]): Constraints {
  if (residue.length === 0) return {};
  const faultOf = validatorFor(residue.length === 1 ? residue[0] : { rules: { allOf: residue } });
  return {
    test(value, options) {
      requireNumbers(options);
      const fault = faultOf(value);
      if (fault !== undefined) throw new Rejection(fault.message, fault.path);
      return true;
    },
    describeTest(document) {
      if (document.isDraft7) throw unsupported("this type has keywords that can only be exported as draft 2020-12");
      // Set apart, since beside the keywords of the structure some of these would mean something else.
      return { allOf: [writeSchema(residue, (identity, build) => document.reference(identity, build))] };
    },
  };
}
