// Turns blueprints into the definitions that parse them.

import { Failure } from "../../base/errors/issue.ts";
import { untypedNumber } from "../../decode/numbers.ts";
import { ANY, type Constraints, type Definition, STRING } from "../../definitions/definition.ts";
import { Trait } from "../../definitions/kinds.ts";
import type { NumberFormat } from "../../definitions/number-formats.ts";
import { INTEGER_RANGES } from "../../definitions/number-formats.ts";
import type { Blueprint, Form, NumberForm, Size, StructForm } from "./blueprints/blueprint.ts";
import { omittedAround } from "./blueprints/choices.ts";
import { boundsInside, narrowestFormat } from "./blueprints/integers.ts";
import { validatorFor } from "./checking/validator.ts";
import { annotated, constrained, requireNumbers } from "./definitions.ts";
import { cached, once } from "./graph.ts";
import { omittedFields, omitting } from "./omitting.ts";
import { formatNamed } from "./reading/formats.ts";
import type { Bound, SchemaNode } from "./reading/node.ts";
import { compilePattern } from "./reading/patterns.ts";
import { writeSchema } from "./reading/write-schema.ts";

/**
 * How many containers of one type are defined eagerly. Knowing whether they have checks saves a little in each
 * parse. The rest are defined when input reaches them, so the unused parts of a large schema cost nothing.
 */
const DEFINED_AT_ONCE = 40;

export class Definer {
  readonly #made = new Map<Blueprint, Definition>();
  readonly #deferred = new Map<Blueprint, Definition>();
  readonly #begun = new Set<Blueprint>();
  #allowance = 0;

  define(root: Blueprint): Definition {
    this.#allowance = DEFINED_AT_ONCE;
    const definition = this.#now(root);
    this.#allowance = 0;
    return definition;
  }

  #now(blueprint: Blueprint): Definition {
    const made = this.#made.get(blueprint);
    if (made !== undefined) return made;
    if (!blueprint.isLeaf) this.#begun.add(blueprint);
    const { form, residue } = blueprint;
    const plain =
      form.kind === "struct" ? defineStruct(form, this.#part, this.#allowance > 0) : defineForm(form, this.#part);
    const checked = residue.length === 0 ? plain : constrained(plain, residueRules(residue));
    const definition = annotated(omitting(checked, omittedAround(blueprint)), blueprint.annotations);
    this.#made.set(blueprint, definition);
    return definition;
  }

  readonly #part = (blueprint: Blueprint): Definition => {
    if (blueprint.isLeaf) return this.#now(blueprint);
    // Past the allowance even a finished definition is deferred, so that every cycle passes through a `recursive`.
    const made = this.#made.get(blueprint);
    if (made !== undefined && this.#allowance > 0) return made;
    if (!this.#begun.has(blueprint) && this.#allowance-- > 0) return this.#now(blueprint);
    return cached(this.#deferred, blueprint, () => ({
      kind: "recursive",
      resolve: () => this.#now(blueprint),
      traits: Trait.fallible | Trait.hooks,
    }));
  };
}

// Scalars without rules are shared, as each definition is a node of its own in the core.
const NULL: Definition = { kind: "null" };
const BOOL: Definition = { kind: "bool" };
const NUMBERS = /* @__PURE__ */ new Map<NumberFormat, Definition>();

type Define = (blueprint: Blueprint) => Definition;

function defineForm(form: Exclude<Form, StructForm>, definitionOf: Define): Definition {
  switch (form.kind) {
    case "any":
      return ANY;
    case "null":
      return NULL;
    case "never":
      return constrained(ANY, { test: () => "no value here", describeTest: () => ({ not: {} }) });
    case "boolean":
      return BOOL;
    case "integer":
    case "number":
      return defineNumber(form);
    case "string": {
      if ((form.size.min ?? form.size.max ?? form.patterns[0] ?? form.formats[0]) === undefined) return STRING;
      const [pattern, ...more] = form.patterns.map(compilePattern);
      const rules = [
        { minLength: form.size.min, maxLength: form.size.max, pattern },
        ...more.map((next) => ({ pattern: next })),
        ...form.formats.map((name) => ({ format: formatNamed(name), describeTest: () => ({ format: name }) })),
      ];
      return rules.reduce<Definition>(constrained, STRING);
    }
    case "enum":
      return { kind: "enum", members: form.values.map((value) => ({ value, json: value })) };
    case "array":
      return constrained(
        { kind: "array", element: definitionOf(form.element) },
        form.isUnique ? Object.assign(lengths(form.size), unique()) : lengths(form.size),
      );
    case "tuple": {
      const elements = form.elements
        .map(definitionOf)
        .map((inner, at): Definition => (at < form.fewest ? inner : { kind: "optional", inner }));
      const tuple: Definition = { kind: "tuple", elements, rest: form.rest && definitionOf(form.rest) };
      return constrained(tuple, { ...lengths(form.size), ...(form.isUnique && unique()) });
    }
    case "record": {
      const key = form.keys && definitionOf(form.keys);
      return constrained({ kind: "record", value: definitionOf(form.value), key }, lengths(form.size));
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

function defineStruct(form: StructForm, definitionOf: Define, isUrgent: boolean): Definition {
  const { isOpen, size, omitted } = form;
  const fields = once(() => [
    ...form.members.map(({ key, blueprint, isRequired, description }) => {
      const shared = definitionOf(blueprint);
      const inner = description === blueprint.description ? shared : annotated(shared, { description });
      return { name: key, key, definition: isRequired ? inner : ({ kind: "optional", inner } as const) };
    }),
    ...omittedFields(omitted),
  ]);
  const unknownFields = isOpen ? "keep" : "error";
  const rest = form.rest && definitionOf(form.rest);
  // Reading a struct defines each of its fields, though input may reach few of them, so `declared` may be lazy.
  const struct: Definition = isUrgent
    ? { kind: "struct", declared: fields(), unknownFields, rest }
    : {
        kind: "struct",
        get declared() {
          return fields();
        },
        unknownFields,
        rest,
      };
  const { min: minProperties, max: maxProperties } = size;
  if ((minProperties ?? maxProperties) === undefined) return omitting(struct, omitted);
  const counts = { ...lengths(size), describeTest: () => defined({ minProperties, maxProperties }) };
  return constrained(omitting(struct, omitted), counts);
}

function lengths({ min, max }: Size): Constraints {
  return { minLength: min, maxLength: max };
}

/** Drops undefined keywords, and turns a `bigint` into a number so that `JSON.stringify` can write it. */
function defined(keywords: Readonly<Record<string, Bound | undefined>>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(keywords).flatMap(([name, bound]) => (bound === undefined ? [] : [[name, Number(bound)]])),
  );
}

function unique(): Constraints {
  return { ...residueRules([{ rules: { uniqueItems: true } }]), describeTest: () => ({ uniqueItems: true }) };
}

function bare(format: NumberFormat): Definition {
  return cached(NUMBERS, format, () => ({ kind: "number", format, quoted: false }));
}

function defineNumber(form: NumberForm): Definition {
  const { above, below } = form;
  const narrow = form.kind === "integer" ? narrowestFormat(form.min ?? -Infinity, form.max ?? Infinity) : undefined;
  const isNarrow = narrow !== undefined && typeof INTEGER_RANGES[narrow][0] === "number";
  const { min, max } = boundsInside(isNarrow ? INTEGER_RANGES[narrow] : undefined, form);
  const number = isNarrow
    ? bare(narrow)
    : form.kind === "integer"
      ? ANY_INTEGER
      : form.isImplied
        ? ANY_NUMBER
        : bare("f64");
  const [multipleOf, ...more] = form.multiplesOf;
  if ((min ?? max ?? above ?? below ?? multipleOf) === undefined) return number;
  const rules = [{ min, max, gt: above, lt: below, multipleOf }, ...more.map((next) => ({ multipleOf: next }))];
  return rules.reduce((inner, each) => constrained(inner, described(each, form.isImplied)), number);
}

/** Adds the keywords to export. An implied number needs its bounds too, since the exporter cannot see past its hook. */
function described(
  rules: Pick<Constraints, "min" | "max" | "gt" | "lt" | "multipleOf">,
  isImplied: boolean,
): Constraints {
  const { min, max, gt, lt, multipleOf } = rules as Record<string, Bound | undefined>;
  const keywords = defined({
    ...(isImplied && { minimum: min, maximum: max }),
    exclusiveMinimum: gt,
    exclusiveMaximum: lt,
    multipleOf,
  });
  return Object.keys(keywords).length === 0 ? rules : { ...rules, describeTest: () => ({ ...keywords }) };
}

/** An integer is a `number` where that is exact, and a `bigint` beyond. */
const ANY_INTEGER: Definition = { kind: "union", arms: [bare("int"), bare("bigint")] };

const ANY_NUMBER: Definition = {
  kind: "custom",
  inner: bare("numberString"),
  parse(text) {
    const number = untypedNumber(text as string);
    if (number === undefined) throw new RangeError("the number is too large");
    return number;
  },
  stringify: String,
};

function residueRules(residue: readonly SchemaNode[]): Constraints {
  if (residue.length === 0) return {};
  const issuesOf = validatorFor(residue.length === 1 ? residue[0] : { rules: { allOf: residue } });
  return {
    test(value, options) {
      requireNumbers(options);
      const issues = issuesOf(value);
      if (issues !== undefined) throw new Failure(issues);
      return true;
    },
    describeTest(document) {
      const schema = writeSchema(residue, (identity, build) => document.reference(identity, build), document.isDraft7);
      // The residue goes in `allOf`, since some of its keywords would change meaning beside those of the structure.
      return { allOf: [schema] };
    },
  };
}
