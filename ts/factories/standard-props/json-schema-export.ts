// Exports a type as JSON Schema. Every bundle has this for `~standard`, so rarer targets are derived from it in interop.

import { JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";
import { decodes } from "../../decode/calls.ts";
import { armsOf } from "../../definitions/arms.ts";
import {
  type CheckDefinition,
  type Definition,
  type DiscriminatedDefinition,
  type StructDefinition,
  type TupleDefinition,
  unwrap,
} from "../../definitions/definition.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import { type Field, fewestElements, fieldsOf } from "../../definitions/fields.ts";
import { factsOf } from "../../definitions/kinds.ts";
import { inUse } from "../../definitions/kinds-in-use.ts";
import type { Keywords, SchemaExport, StandardJsonSchema } from "../../definitions/standard.ts";
import { isAnyInteger } from "../../definitions/traits.ts";
import type { Type } from "../../definitions/type.ts";
import {
  baseOf,
  both,
  closedObject,
  enumeration,
  jsonOf,
  jsonOfDefault,
  misusesOf,
  NUMBER_TEXT,
  numberKeywords,
  numberPattern,
  orNull,
  ruleKeywords,
} from "./json-schema-keywords.ts";

/** `input` describes the JSON that a type reads, and `output` the value that it gives, where that is JSON too. */
export function standardJsonSchema(type: Type): StandardJsonSchema {
  const exportAs = (target: string, isOutput: boolean): Keywords => {
    const isDraft7 = target === "draft-07";
    if (!isDraft7 && target !== "draft-2020-12") {
      throw unsupported(`the target ${quote(`${target}`)} is not draft-2020-12 or draft-07`);
    }
    const $schema = isDraft7
      ? "http://json-schema.org/draft-07/schema#"
      : "https://json-schema.org/draft/2020-12/schema";
    return { $schema, ...exportSchema(definitionOf(type), { isDraft7, isOutput }) };
  };
  return { input: ({ target }) => exportAs(target, false), output: ({ target }) => exportAs(target, true) };
}

export function unsupported(detail: string): JsonError {
  return new JsonError("UnsupportedSchema", detail);
}

export interface Dialect {
  readonly isDraft7: boolean;
  readonly isOutput?: boolean;
  /** OpenAPI has formats for 64-bit integers. Plain JSON Schema lacks them, and ajv would refuse them. */
  readonly isOpenApi?: boolean;
  /** May give other keywords for a definition. */
  readonly override?: (definition: Definition, schemaOf: (part: Definition) => Keywords) => Keywords | undefined;
}

export function exportSchema(root: Definition, dialect: Dialect): Keywords {
  const home = dialect.isDraft7 ? "definitions" : "$defs";
  const { whole, named } = exporter(dialect, home);
  const schema = whole(root);
  const definitions = named();
  return definitions.size === 0 ? schema : { ...schema, [home]: Object.fromEntries(definitions) };
}

/** A shared part is repeated in each place, which every reader understands. Past these limits it becomes a `$ref`. */
const MAX_INLINE = 5000;
const MAX_INLINE_DEPTH = 100;

interface Exporter {
  /** The schema of the document itself. */
  whole(root: Definition): Keywords;
  /** A `$ref` to the definition, which is written under `name` unless it has an id or a name already. */
  referTo(definition: Definition, name?: string): Keywords;
  /** All that has been referred to. */
  named(): Map<string, Keywords>;
}

/** `home` is where named schemas go in the document, such as `$defs`. */
export function exporter({ isDraft7, isOutput, isOpenApi, override }: Dialect, home: string): Exporter {
  const references = new Map<object, string>();
  const unwritten: [name: string, build: () => Keywords][] = [];
  const document: SchemaExport = { isDraft7, reference };
  let written = 0;
  let depth = 0;

  function reference(identity: object, build: () => Keywords, name = `Type${references.size}`): Keywords {
    if (!references.has(identity)) {
      references.set(identity, `#/${home}/${encodeURIComponent(name.replaceAll("~", "~0").replaceAll("/", "~1"))}`);
      unwritten.push([name, build]);
    }
    return { $ref: references.get(identity) };
  }

  function referTo(definition: Definition, name?: string): Keywords {
    return reference(definition, () => keywordsOf(definition), idOf(definition) ?? name);
  }

  function named(): Map<string, Keywords> {
    const schemas = new Map<string, Keywords>();
    // The list grows while this runs.
    for (const [name, build] of unwritten) {
      const schema = build();
      if (JSON.stringify(schemas.get(name) ?? schema) !== JSON.stringify(schema)) {
        throw unsupported(`two different types have the name ${quote(name)}`);
      }
      schemas.set(name, schema);
    }
    return schemas;
  }

  function whole(root: Definition): Keywords {
    if (root.kind === "recursive" && unwrap(root)) return whole(root.resolve());
    references.set(root, "#");
    return keywordsOf(root);
  }

  function schemaOf(definition: Definition): Keywords {
    const isShared = written++ > MAX_INLINE || depth > MAX_INLINE_DEPTH || references.has(definition);
    if (idOf(definition) || (isShared && /struct|nion|discr|tuple/.test(definition.kind))) return referTo(definition);
    depth++;
    const schema = keywordsOf(definition);
    depth--;
    return schema;
  }

  /** `innerOf` gives the schema of what a wrapper holds. */
  function keywordsOf(definition: Definition, innerOf = schemaOf): Keywords {
    const { kind } = definition;
    if (isOutput && factsOf(definition).isForeign) throw unsupported(`what t.${kind} gives has no JSON Schema`);
    const other = override?.(definition, schemaOf);
    if (other) return other;
    switch (kind) {
      case "bool":
        return { type: "boolean" };
      case "string":
      case "null":
        return { type: kind };
      case "void":
        return closedObject({});
      case "bytes":
        return { type: "string", contentEncoding: "base64" };
      case "date": {
        const local = definition.offsetMinutes === undefined ? [] : [{ pattern: LOCAL_TIME }];
        const spellings = [{ format: "date-time" }, { format: "date" }, ...local];
        return { type: "string", anyOf: spellings.map((spelling) => ({ type: "string", ...spelling })) };
      }
      case "raw":
        return isOutput ? { type: "string" } : {};
      case "number":
        if (isOutput && definition.format === "numberString") return { type: "string", pattern: NUMBER_TEXT };
        return {
          ...numberKeywords(definition, definition.quoted && !isOutput),
          ...(isOpenApi && WIDTHS[definition.format]),
        };
      case "enum": {
        const { members, fallback } = definition;
        const values = members.map(({ value, json }) => (isOutput ? value : json));
        if (!isOutput) return enumeration(values, fallback !== undefined);
        return enumeration([...new Set([...values, fallback ?? values[0]])]);
      }
      case "array":
      case "set":
      case "typedArray":
        return { type: "array", items: schemaOf(definition.element) };
      case "columns":
        return { type: "array", items: schemaOf(definition.row) };
      case "tuple":
        return inUse.tuple && tupleOf(definition);
      case "record":
      case "map": {
        const names = inUse.map && definition.key && { propertyNames: keyOf(definition.key) };
        return { type: "object", ...names, additionalProperties: schemaOf(definition.value) };
      }
      case "struct":
        return structOf(definition);
      case "taggedUnion":
        return inUse.taggedUnion && { oneOf: definition.arms.map(([tag, arm]) => taggedArmOf(tag, arm)) };
      case "discriminated":
        return inUse.discriminated && discriminatedOf(definition);
      case "union":
        return isAnyInteger(definition) ? { type: "integer" } : { anyOf: definition.arms.map(schemaOf) };
      case "nullable":
        return orNull(schemaOf(definition.inner));
      case "recursive":
        // `unwrap` refuses a type that is nothing but itself.
        return unwrap(definition) && referTo(definition.resolve());
      case "check":
        return inUse.check && withRules(innerOf(definition.inner), definition);
      case "meta": {
        const notes = Object.entries(definition.meta).filter(([name, note]) => name !== "id" && note !== undefined);
        const copy = JSON.stringify(Object.fromEntries(notes), (_, value) => jsonOf(value));
        return both(innerOf(definition.inner), JSON.parse(copy));
      }
      case "optional":
      case "field":
        return schemaOf(definition.inner);
      case "custom":
        return innerOf(definition.inner);
      case "withSource":
        return schemaOf(definition.part);
      case "any":
      case "value":
      case "fromTokens":
        return {};
    }
  }

  function withRules(schema: Keywords, check: CheckDefinition): Keywords {
    return both(schema, { ...check.constraints.describeTest?.(document), ...ruleKeywords(check) });
  }

  function tupleOf(tuple: TupleDefinition): Keywords {
    const { elements, rest } = tuple;
    const [first, others] = isDraft7 ? ["items", "additionalItems"] : ["prefixItems", "items"];
    const items = elements.length > 0 && { [first]: elements.map(schemaOf) };
    const end = rest ? { [items ? others : "items"]: schemaOf(rest) } : { maxItems: elements.length };
    return { type: "array", ...items, minItems: fewestElements(tuple), ...end };
  }

  function keyOf(definition: Definition): Keywords {
    const key = unwrap(definition);
    if (key.kind === "bool") return { enum: ["true", "false"] };
    if (key.kind === "number") return { pattern: numberPattern(key) };
    if (key.kind === "check") return withRules(keyOf(key.inner), key);
    if (key.kind !== "enum") return "inner" in key ? keyOf(key.inner) : {};
    const names = [...new Set(key.members.map(({ value, json }) => `${isOutput ? value : json}`))];
    return enumeration(names, key.fallback !== undefined);
  }

  function taggedArmOf(tag: string, arm: Definition): Keywords {
    if (!isOutput) return closedObject({ [tag]: schemaOf(arm) });
    return closedObject({ tag: { const: tag }, ...(unwrap(arm).kind !== "void" && { value: schemaOf(arm) }) });
  }

  function discriminatedOf(union: DiscriminatedDefinition): Keywords {
    const { tag, declared, fallback } = union;
    const unnamed = (arm: Definition): Keywords => keywordsOf(arm, unnamed);
    const arms = armsOf(union);
    const oneOf = arms.map(([json, tagged], index) => {
      // With a tag added, an arm is no longer the type that its id names.
      const arm = declared[index][1];
      const struct = unwrap(baseOf(arm));
      const own = struct.kind === "struct" && struct.declared.find(({ name, key }) => name === tag && key === tag);
      const literal = own && !own.replacedKeys && own.definition;
      const isTagged = literal && literal.kind === "enum" && literal.members.length === 1 && !literal.fallback;
      return !union.tagged && isTagged && literal.members[0].value === json ? schemaOf(arm) : unnamed(tagged);
    });
    if (fallback) {
      const unlisted = {
        not: { anyOf: [{ enum: arms.map(([json]) => jsonOf(json)) }, { type: "array" }, { type: "object" }] },
      };
      const outer = (union.outerTags ?? []).map(([name, json]) => [name, { const: jsonOf(json) }]);
      const properties = { ...Object.fromEntries(outer), [tag]: unlisted };
      oneOf.push({ allOf: [schemaOf(fallback), { type: "object", properties, required: Object.keys(properties) }] });
    }
    return { oneOf };
  }

  function structOf(struct: StructDefinition): Keywords {
    const properties: [string, Keywords][] = [];
    const required: string[] = [];
    const refused: Keywords[] = [];
    for (const field of fieldsOf(struct).filter((_, index) => !struct.declared[index].isHidden)) {
      const keys = isOutput ? [field.name] : field.keys;
      for (const key of keys) properties.push([key, both(schemaOf(field.definition), defaultOf(field))]);
      const isOptional = field.optional && !(isOutput && field.default);
      if (keys.length > 1) refused.push(...misusesOf(keys, isOptional));
      else if (!isOptional) required.push(keys[0]);
    }
    const isOpen = struct.unknownFields === "keep" || (struct.unknownFields === "ignore" && !isOutput);
    return {
      type: "object",
      properties: Object.fromEntries(properties),
      ...(required.length > 0 && { required }),
      ...(!isOpen && { additionalProperties: false }),
      ...(struct.rest && { additionalProperties: schemaOf(struct.rest) }),
      ...(refused.length > 0 && { not: { anyOf: refused } }),
    };
  }

  /** A default is a parsed value, so it is shown only where its JSON is plain to see, and only if the type reads that. */
  function defaultOf({ definition, default: fallback }: Field): Keywords {
    if (fallback === undefined || fallback.isHook) return {};
    const value = fallback.make();
    const json = jsonOfDefault(baseOf(definition), value);
    if (json === undefined || !decodes(definition, json)) return {};
    return { default: isOutput ? jsonOf(value) : json };
  }

  return { whole, referTo, named };
}

const WIDTHS: Record<string, Keywords | undefined> = { i64: { format: "int64" }, u64: { format: "uint64" } };

const LOCAL_TIME = "^\\d{4}-\\d\\d-\\d\\d[Tt ]\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?$";

function idOf(definition: Definition): string | undefined {
  return definition.kind === "meta" ? definition.meta.id : undefined;
}
