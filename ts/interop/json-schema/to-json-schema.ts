import { quote } from "../../base/errors/printable.ts";
import { checkOptionNames } from "../../base/option-checks.ts";
import type { Keywords } from "../../definitions/standard.ts";
import { definitionOf, type Type } from "../../definitions/type.ts";
import {
  type Dialect,
  exporter,
  exportSchema,
  standardJsonSchema,
  unsupported,
} from "../../factories/standard-props/json-schema-export.ts";
import { toOpenApi30 } from "./targets/openapi-3.0.ts";
import { STRICT, toStrict } from "./targets/strict.ts";

type Target = "draft-2020-12" | "draft-07" | "openapi-3.0" | "strict";
type ExportOptions = { readonly target?: Target | undefined };

/** Each is exported in a dialect, and may then be rewritten. */
const TARGETS: Record<Target, readonly [Dialect, ((schema: Keywords) => Keywords)?]> = {
  "draft-2020-12": [{ isDraft7: false }],
  "draft-07": [{ isDraft7: true }],
  "openapi-3.0": [{ isDraft7: true }, toOpenApi30],
  strict: [STRICT, toStrict],
};

function targetOf(options: ExportOptions): Target {
  checkOptionNames(options, ["target"]);
  const { target = "draft-2020-12" } = options;
  if (Object.hasOwn(TARGETS, target)) return target;
  throw unsupported(`the target ${quote(`${target}`)} is not one of ${Object.keys(TARGETS).join(", ")}`);
}

/**
 * The JSON Schema of the JSON that a type reads, by default in draft 2020-12. What only a hook knows is left out.
 *
 * @example
 * toJsonSchema(t.array(t.u8)); // { type: "array", items: { type: "integer", minimum: 0, maximum: 255 }, ... }
 * toJsonSchema(Answer, { target: "strict" }); // for a language model's structured output
 */
export function toJsonSchema(type: Type, options: ExportOptions = {}): Record<string, unknown> {
  const target = targetOf(options);
  const [dialect, rewrite] = TARGETS[target];
  return rewrite?.(exportSchema(definitionOf(type), dialect)) ?? standardJsonSchema(type).input({ target });
}

/**
 * The `components` of an OpenAPI document: a schema for each of these types, and for each `t.meta` id within them.
 * The default target suits OpenAPI 3.1.
 *
 * @example
 * const document = { openapi: "3.1.0", info, paths, components: toOpenApiComponents({ User, Order }) };
 */
export function toOpenApiComponents(
  types: { readonly [name: string]: Type },
  options: ExportOptions = {},
): { schemas: Record<string, Record<string, unknown>> } {
  const [dialect, rewrite] = TARGETS[targetOf(options)];
  const { referTo, named } = exporter(dialect, "components/schemas");
  for (const [name, type] of Object.entries(types)) {
    checkName(name);
    const definition = definitionOf(type);
    // It may have an id, or an earlier name. Then this name refers to that one.
    if (referTo(definition, name).$ref !== `#/components/schemas/${name}`) {
      referTo({ kind: "recursive", resolve: () => definition }, name);
    }
  }
  const schemas = [...named()].map(([name, schema]) => {
    checkName(name);
    return [name, rewrite?.(schema) ?? schema];
  });
  return { schemas: Object.fromEntries(schemas) };
}

function checkName(name: string): void {
  if (/^[\w.-]+$/.test(name)) return;
  throw unsupported(
    `${quote(name)} is no name for a component, which has only ASCII letters, digits, ".", "-" and "_"`,
  );
}
