// Converts a type to a JSON Schema that @fastify/swagger can publish in a given version of OpenAPI.

import { toAliasTable } from "../../../definitions/aliases.ts";
import type { Definition } from "../../../definitions/definition.ts";
import { definitionOf } from "../../../definitions/definition-of.ts";
import type { ParseOptions } from "../../../definitions/options.ts";
import type { Keywords } from "../../../definitions/standard.ts";
import type { Type } from "../../../definitions/type.ts";
import { type Dialect, exportSchema } from "../../../factories/standard-props/json-schema-export.ts";
import { toOpenApi30 } from "../../../interop/json-schema/targets/openapi-3.0.ts";
import { mapSubschemas } from "../../../interop/json-schema/targets/subschemas.ts";

/** The document's OpenAPI or Swagger version, or `undefined` if it cannot be found out. */
export type Version = string | undefined;

export interface Published {
  readonly schema: Keywords;
  /** The schemas that `schema` refers to. Each has an `$id`, so that Swagger makes it a component. */
  readonly components: Keywords[];
}

/** `ids` maps the content of each component published so far in this document to its id. */
export function publish(
  type: Type,
  part: string,
  version: Version,
  options: ParseOptions,
  ids: Map<string, string>,
): Published {
  const isJson = part === "body" || part === "response";
  const isModern = version !== undefined && !/^(2|3\.0)/.test(version);
  const dialect = {
    isDraft7: !isModern,
    isOpenApi: true,
    ...(isJson && { override: applying(options, part === "body") }),
  };
  // The wrapper makes a root type that has an id or is recursive become a component, as a nested type would.
  const exported = exportSchema({ kind: "optional", inner: definitionOf(type) }, dialect);
  const { definitions, $defs, ...root } = isModern ? exported : forVersion(toOpenApi30(exported), version);
  const targets = new Map<string, Keywords>();
  for (const [name, schema] of Object.entries((definitions ?? $defs ?? {}) as Record<string, Keywords>)) {
    const step = encodeURIComponent(name.replaceAll("~", "~0").replaceAll("/", "~1"));
    targets.set(`#/${isModern ? "$defs" : "definitions"}/${step}`, schema);
  }
  return withComponents(isJson ? root : parametersOf(root, targets, version), targets, ids);
}

/** Returns an override that applies the plugin's aliases and `ignoreUnknownFields` to each exported struct. */
function applying({ fieldAliases, ignoreUnknownFields }: ParseOptions, isRead: boolean): Required<Dialect>["override"] {
  const aliases = fieldAliases && toAliasTable(fieldAliases);
  const isLenient = isRead && ignoreUnknownFields === true;
  const made = new Set<Definition>();
  return (struct, schemaOf) => {
    if (struct.kind !== "struct" || made.has(struct) || !(aliases || isLenient)) return undefined;
    const declared = struct.declared.map((field) => ({
      ...field,
      replacedKeys: aliases?.get(field.name) ?? field.replacedKeys,
    }));
    const shown = { ...struct, declared, unknownFields: struct.unknownFields ?? (isLenient ? "ignore" : undefined) };
    made.add(shown as Definition);
    return schemaOf(shown as Definition);
  };
}

/** Adapts an OpenAPI 3.0 schema: Swagger 2 has fewer keywords, and 3.1 writes exclusive bounds differently. */
function forVersion(source: Keywords, version: Version): Keywords {
  const schema = mapSubschemas(source, (part) => forVersion(part, version));
  if (version === undefined) {
    const { exclusiveMinimum, exclusiveMaximum, ...rest } = schema;
    const excluded = [exclusiveMinimum ? [rest.minimum] : [], exclusiveMaximum ? [rest.maximum] : []].flat();
    return excluded.length === 0 || "not" in rest ? rest : { ...rest, not: { enum: excluded } };
  }
  if (!version.startsWith("2")) return schema;
  const { anyOf: _any, oneOf: _one, not: _not, deprecated: _old, writeOnly: _secret, nullable, ...rest } = schema;
  return nullable ? { ...rest, "x-nullable": true } : rest;
}

/** Swagger lists one parameter for each entry of `properties`, so the properties of a union's arms are merged. */
function parametersOf(root: Keywords, targets: Map<string, Keywords>, version: Version): Keywords {
  const resolve = (schema: Keywords): Keywords => targets.get(schema.$ref as string) ?? schema;
  const properties: Record<string, Keywords> = {};
  const required: string[] = [];
  const gather = (schema: Keywords, isCertain: boolean): void => {
    for (const [name, each] of Object.entries((schema.properties ?? {}) as typeof properties)) {
      const parameter = version?.startsWith("2") ? plainParameter(resolve(each), resolve) : each;
      const isRival = Object.hasOwn(properties, name) && !version?.startsWith("2");
      properties[name] = isRival ? { anyOf: [properties[name], parameter] } : parameter;
    }
    if (isCertain) required.push(...((schema.required ?? []) as string[]));
    for (const keyword of ["allOf", "anyOf", "oneOf"]) {
      for (const arm of (schema[keyword] ?? []) as Keywords[]) gather(resolve(arm), isCertain && keyword === "allOf");
    }
  };
  gather(resolve(root), true);
  return { type: "object", properties, required };
}

const PARAMETER_KEYWORDS =
  /^(format|default|enum|pattern|multipleOf|uniqueItems|(exclusiveM|m)(in|ax)(imum|Length|Items))$/;

/** In Swagger 2 a parameter is a primitive or a list of them, with no references. */
function plainParameter(schema: Keywords, resolve: (schema: Keywords) => Keywords, isItem = false): Keywords {
  const kept = Object.entries(schema).filter(
    ([key]) => PARAMETER_KEYWORDS.test(key) || (key === "description" && !isItem),
  );
  const type = /^(number|integer|boolean)$/.test(`${schema.type}`) ? schema.type : "string";
  if (schema.type !== "array" || isItem) return { ...Object.fromEntries(kept), type };
  const items = plainParameter(resolve(schema.items as Keywords), resolve, true);
  return { ...Object.fromEntries(kept), type: "array", items };
}

/** Turns each referenced definition into a component, since Swagger would leave a local `$ref` dangling. */
function withComponents(root: Keywords, targets: Map<string, Keywords>, ids: Map<string, string>): Published {
  const everything = JSON.stringify([...targets]);
  const reached = new Map<string, string>();

  function idOf(pointer: string): string {
    const name = pointer.slice(pointer.lastIndexOf("/") + 1).replace(/\W/g, "_");
    const text = JSON.stringify(targets.get(pointer));
    const content = `${pointer} ${text.includes('"$ref"') ? everything : text}`;
    if (!ids.has(content)) ids.set(content, [...ids.values()].includes(name) ? `${name}-${ids.size}` : name);
    return ids.get(content) as string;
  }

  const relink = (schema: Keywords | undefined): Keywords =>
    JSON.parse(JSON.stringify(schema), (key, value) => {
      if (key !== "$ref" || !targets.has(value)) return value;
      if (!reached.has(value)) reached.set(value, idOf(value));
      return `zigjson-${reached.get(value)}`;
    });

  const schema = relink(root);
  const components: Keywords[] = [];
  // `relink` adds entries to `reached` during the loop, and the loop visits those too.
  for (const [pointer, id] of reached) {
    components.push({ title: id, ...relink(targets.get(pointer)), $id: `zigjson-${id}` });
  }
  return { schema, components };
}
