import { JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";
import {
  type CheckDefinition,
  type Definition,
  INTEGER_RANGES,
  type NumberDefinition,
  type Primitive,
  type StructDefinition,
  unwrap,
} from "../../definitions/definition.ts";
import { armsOf, type Field, fieldsOf } from "../../definitions/fields.ts";
import { factsOf } from "../../definitions/kinds.ts";
import type { Keywords, SchemaExport, StandardJsonSchema } from "../../definitions/standard.ts";
import { definitionOf, type Type } from "../../definitions/type.ts";

const DIALECTS = new Map([
  ["draft-2020-12", "https://json-schema.org/draft/2020-12/schema"],
  ["draft-07", "http://json-schema.org/draft-07/schema#"],
]);

/** `input` describes the JSON that a type reads, and `output` the value that it gives, where that is JSON too. */
export function standardJsonSchema(type: Type): StandardJsonSchema {
  const exportAs = (target: string, isOutput: boolean): Keywords => {
    const $schema = DIALECTS.get(target);
    if ($schema === undefined) throw unsupported(`the target ${quote(`${target}`)} is not draft-2020-12 or draft-07`);
    return { $schema, ...new Exporter(target === "draft-07", isOutput).document(definitionOf(type)) };
  };
  return { input: ({ target }) => exportAs(target, false), output: ({ target }) => exportAs(target, true) };
}

function unsupported(detail: string): JsonError {
  return new JsonError("UnsupportedSchema", detail);
}

const NUMBER_TEXT = "^-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][+-]?[0-9]+)?$";

/** Shared parts are written out in each place, which every reader of schemas understands, but only up to these. */
const MAX_INLINE = 5000;
const MAX_INLINE_DEPTH = 100;

class Exporter implements SchemaExport {
  readonly isDraft7: boolean;
  readonly #isOutput: boolean;
  readonly #references = new Map<object, string>();
  readonly #unwritten: [name: string, build: () => Keywords][] = [];
  #written = 0;
  #depth = 0;

  constructor(isDraft7: boolean, isOutput: boolean) {
    this.isDraft7 = isDraft7;
    this.#isOutput = isOutput;
  }

  document(root: Definition): Keywords {
    this.#references.set(unwrap(root), "#");
    const schema = this.#keywords(unwrap(root));
    if (this.#unwritten.length === 0) return schema;
    const definitions: Keywords = {};
    // The list grows while this runs.
    for (const [name, build] of this.#unwritten) definitions[name] = build();
    return { ...schema, [this.isDraft7 ? "definitions" : "$defs"]: definitions };
  }

  reference(identity: object, build: () => Keywords): Keywords {
    let $ref = this.#references.get(identity);
    if ($ref === undefined) {
      const name = `Type${this.#references.size}`;
      $ref = `#/${this.isDraft7 ? "definitions" : "$defs"}/${name}`;
      this.#references.set(identity, $ref);
      this.#unwritten.push([name, build]);
    }
    return { $ref };
  }

  #schema(definition: Definition): Keywords {
    const isTooMuch = this.#written++ > MAX_INLINE || this.#depth > MAX_INLINE_DEPTH;
    if (isTooMuch && /struct|nion|discr|tuple/.test(definition.kind)) return this.#referTo(definition);
    this.#depth++;
    const schema = this.#keywords(definition);
    this.#depth--;
    return schema;
  }

  #referTo(definition: Definition): Keywords {
    return this.reference(definition, () => this.#keywords(definition));
  }

  #keywords(definition: Definition): Keywords {
    if (this.#isOutput && factsOf(definition).isForeign) {
      throw unsupported(`what t.${definition.kind} gives has no JSON Schema`);
    }
    switch (definition.kind) {
      case "bool":
        return { type: "boolean" };
      case "string":
      case "null":
        return { type: definition.kind };
      case "void":
        return closedObject({});
      case "bytes":
        return { type: "string", contentEncoding: "base64" };
      case "date":
        return { type: "string", format: "date-time" };
      case "raw":
        return this.#isOutput ? { type: "string" } : {};
      case "number":
        return this.#number(definition);
      case "enum": {
        const { members, fallback } = definition;
        if (!this.#isOutput)
          return enumeration(
            members.map(({ json }) => json),
            fallback !== undefined,
          );
        return enumeration([...new Set([...members.map(({ value }) => value), fallback ?? members[0].value])]);
      }
      case "array":
      case "set":
      case "typedArray":
        return { type: "array", items: this.#schema(definition.element) };
      case "columns":
        return { type: "array", items: this.#struct(definition.row) };
      case "tuple":
        return this.#tuple(definition.elements);
      case "record":
        return { type: "object", additionalProperties: this.#schema(definition.value) };
      case "map":
        return {
          type: "object",
          propertyNames: this.#key(definition.key),
          additionalProperties: this.#schema(definition.value),
        };
      case "struct":
        return this.#struct(definition);
      case "taggedUnion":
        return { oneOf: definition.arms.map(([tag, arm]) => this.#taggedArm(tag, arm)) };
      case "discriminated":
        return { oneOf: armsOf(definition).map(([, arm]) => this.#schema(arm)) };
      case "union":
        return { anyOf: definition.arms.map((arm) => this.#schema(arm)) };
      case "nullable":
        return orNull(this.#schema(definition.inner));
      case "recursive":
        return this.#referTo(unwrap(definition));
      case "check":
        return both(this.#schema(definition.inner), this.#rules(definition));
      case "optional":
      case "field":
      case "meta":
      case "custom":
        return this.#schema(definition.inner);
      case "any":
      case "value":
      case "fromTokens":
        return {};
    }
  }

  #number({ format, quoted }: NumberDefinition): Keywords {
    if (this.#isOutput && format === "numberString") return { type: "string", pattern: NUMBER_TEXT };
    const type = /^f|String/.test(format) ? "number" : "integer";
    const schema: Keywords = quoted && !this.#isOutput ? { type: [type, "string"], pattern: NUMBER_TEXT } : { type };
    if (!(format in INTEGER_RANGES)) return schema;
    const [min, max] = INTEGER_RANGES[format as keyof typeof INTEGER_RANGES];
    // No double holds the largest 64-bit integer, but one holds the next.
    const top = typeof max === "bigint" ? { exclusiveMaximum: Number(max) } : { maximum: max };
    return { ...schema, minimum: Number(min), ...top };
  }

  #tuple(elements: readonly Definition[]): Keywords {
    const { length } = elements;
    const items = length > 0 && { [this.isDraft7 ? "items" : "prefixItems"]: elements.map((one) => this.#schema(one)) };
    return { type: "array", ...items, minItems: length, maxItems: length };
  }

  #key(definition: Definition): Keywords {
    const key = unwrap(definition);
    if (key.kind === "bool") return { enum: ["true", "false"] };
    if (key.kind === "number") return { pattern: NUMBER_TEXT };
    if (key.kind === "enum")
      return enumeration(
        key.members.map(({ json }) => `${json}`),
        key.fallback !== undefined,
      );
    if (key.kind === "check") return both(this.#key(key.inner), this.#rules(key));
    return "inner" in key ? this.#key(key.inner) : {};
  }

  #taggedArm(tag: string, arm: Definition): Keywords {
    if (!this.#isOutput) return closedObject({ [tag]: this.#schema(arm) });
    return closedObject({ tag: { const: tag }, ...(unwrap(arm).kind !== "void" && { value: this.#schema(arm) }) });
  }

  #struct(struct: StructDefinition): Keywords {
    const properties: [string, Keywords][] = [];
    const required: string[] = [];
    const allOf: Keywords[] = [];
    for (const field of fieldsOf(struct)) {
      const keys = this.#isOutput ? [field.name] : field.keys;
      for (const key of keys) properties.push([key, both(this.#schema(field.definition), this.#default(field))]);
      if (field.optional && !(this.#isOutput && field.default)) continue;
      if (keys.length === 1) required.push(keys[0]);
      else allOf.push({ oneOf: keys.map((key) => ({ required: [key] })) });
    }
    const isOpen = struct.unknownFields === "keep" || (struct.unknownFields === "ignore" && !this.#isOutput);
    return {
      type: "object",
      properties: Object.fromEntries(properties),
      ...(required.length > 0 && { required }),
      ...(!isOpen && { additionalProperties: false }),
      ...(allOf.length > 0 && { allOf }),
    };
  }

  /** A default is a parsed value, so it is shown only where its JSON is plain to see. */
  #default(field: Field): Keywords {
    if (field.default === undefined || field.default.isHook) return {};
    const value = field.default.make();
    const base = baseOf(field.definition);
    const isPlain = Array.isArray(value) ? value.length === 0 : value === null || /^(str|num|boo)/.test(typeof value);
    if (isPlain && isReadAsIs(base)) return { default: value };
    const member = base.kind === "enum" ? base.members.find((one) => one.value === value) : undefined;
    return member === undefined ? {} : { default: jsonOf(this.#isOutput ? member.value : member.json) };
  }

  /** Rules are about the parsed value, so they say something of the JSON only where the two are alike. */
  #rules({ inner, constraints }: CheckDefinition): Keywords {
    const { min, max, minLength, maxLength, pattern, describeTest } = constraints;
    const rules: Keywords = describeTest?.(this) ?? {};
    const base = baseOf(inner);
    if (!isReadAsIs(base)) return rules;
    if (Number.isFinite(Number(min)) && typeof min !== "object") rules.minimum = Number(min);
    if (Number.isFinite(Number(max)) && typeof max !== "object") rules.maximum = Number(max);
    for (const unit of LENGTH_UNITS[base.kind] ?? []) {
      if (minLength !== undefined) rules[`min${unit}`] = minLength;
      if (maxLength !== undefined && maxLength !== Infinity) rules[`max${unit}`] = maxLength;
    }
    if (pattern !== undefined && !/[imsv]/.test(pattern.flags)) rules.pattern = pattern.source;
    return rules;
  }
}

const EVERY_UNIT = ["Length", "Items", "Properties"];

/** The kinds whose parsed value has the size and order of its JSON, each with the keywords that measure it. */
const LENGTH_UNITS: Partial<Record<Definition["kind"], readonly string[]>> = {
  null: [],
  bool: [],
  number: [],
  string: ["Length"],
  array: ["Items"],
  tuple: ["Items"],
  typedArray: ["Items"],
  record: ["Properties"],
  map: ["Properties"],
  any: EVERY_UNIT,
  union: EVERY_UNIT,
};

function isReadAsIs(base: Definition): boolean {
  if (base.kind === "union") return base.arms.every((arm) => isReadAsIs(baseOf(arm)));
  return base.kind in LENGTH_UNITS && !(base.kind === "number" && base.format === "numberString");
}

function baseOf(definition: Definition): Definition {
  return definition.kind !== "custom" && "inner" in definition ? baseOf(definition.inner) : definition;
}

/** A schema must survive `JSON.stringify`. */
function jsonOf(value: Primitive): Primitive {
  return typeof value === "bigint" ? Number(value) : value;
}

function enumeration(members: readonly Primitive[], isOpen = false): Keywords {
  const values = members.map(jsonOf);
  const types = [...new Set(values.map((value) => (value === null ? "null" : typeof value)))];
  const type = types.length === 1 ? types[0] : types;
  if (isOpen) return { type, examples: values };
  return values.length === 1 ? { type, const: values[0] } : { type, enum: values };
}

function closedObject(properties: Keywords): Keywords {
  return { type: "object", properties, required: Object.keys(properties), additionalProperties: false };
}

function orNull(schema: Keywords): Keywords {
  const isAboutOneType = "type" in schema && !("enum" in schema || "const" in schema || "allOf" in schema);
  if (isAboutOneType) return { ...schema, type: [...new Set([schema.type, "null"].flat())] };
  return { anyOf: [schema, { type: "null" }] };
}

function both(schema: Keywords, rules: Keywords): Keywords {
  const merged = { ...schema };
  for (const [keyword, rule] of Object.entries(rules)) {
    // Draft 7 ignores whatever stands beside a $ref.
    if ("$ref" in schema) return { allOf: [schema, rules] };
    if (!(keyword in schema)) merged[keyword] = rule;
    else if (/^m(in|ax)/.test(keyword))
      merged[keyword] = (keyword[1] === "i" ? Math.max : Math.min)(schema[keyword] as number, rule as number);
    else return { allOf: [schema, rules] };
  }
  return merged;
}
