import { quote } from "../../base/errors/printable.ts";
import { checkOptionNames, invalidOption } from "../../base/option-checks.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import type { Keywords } from "../../definitions/standard.ts";
import type { Type } from "../../definitions/type.ts";
import {
  type Dialect,
  exporter,
  exportSchema,
  standardJsonSchema,
  unsupported,
} from "../../factories/standard-props/json-schema-export.ts";
import { toOpenApi30 } from "./targets/openapi-3.0.ts";
import { strictDialect, toStrict } from "./targets/strict.ts";

const TARGETS = ["draft-2020-12", "draft-07", "openapi-3.0", "strict"] as const;

type Target = "draft-2020-12" | "draft-07" | "openapi-3.0" | "strict";
type ExportOptions = {
  readonly target?: Target | undefined;
  /** For `"strict"`: a field that may be missing becomes required and nullable. Parse with the same option. */
  readonly nullAsMissing?: boolean | undefined;
  /** For `"strict"`: puts bounds and lengths into `description`, for APIs that refuse their keywords. */
  readonly bounds?: "describe" | undefined;
};

/** Returns the dialect to export in and, for some targets, a function that rewrites the result. */
function exportFor(options: ExportOptions): readonly [Dialect, ((schema: Keywords) => Keywords)?] {
  checkOptionNames(options, ["target", "nullAsMissing", "bounds"]);
  const { target = "draft-2020-12", nullAsMissing = false, bounds } = options;
  if (!TARGETS.includes(target))
    throw unsupported(`the target ${quote(`${target}`)} is not one of ${TARGETS.join(", ")}`);
  if (typeof nullAsMissing !== "boolean") throw invalidOption("nullAsMissing", "true or false");
  if (bounds !== undefined && bounds !== "describe") throw invalidOption("bounds", '"describe"');
  if (target === "strict") return [strictDialect(nullAsMissing), (schema) => toStrict(schema, bounds === "describe")];
  if (nullAsMissing || bounds)
    throw invalidOption(bounds ? "bounds" : "nullAsMissing", 'used with the target "strict"');
  const dialect = { isDraft7: target !== "draft-2020-12", isOpenApi: true };
  return target === "openapi-3.0" ? [dialect, toOpenApi30] : [dialect];
}

/**
 * The JSON Schema of the JSON that a type reads, by default in draft 2020-12. What only a hook knows is left out.
 *
 * @example
 * toJsonSchema(t.array(t.u8)); // { type: "array", items: { type: "integer", minimum: 0, maximum: 255 }, ... }
 * toJsonSchema(Answer, { target: "strict" }); // for a language model's structured output
 */
export function toJsonSchema(type: Type, options: ExportOptions = {}): Record<string, unknown> {
  const [dialect, rewrite] = exportFor(options);
  if (rewrite !== undefined) return rewrite(exportSchema(definitionOf(type), dialect));
  return standardJsonSchema(type).input({ target: options.target ?? "draft-2020-12" });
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
  const [dialect, rewrite] = exportFor(options);
  const { referTo, named } = exporter(dialect, "components/schemas");
  for (const [name, type] of Object.entries(types)) {
    checkName(name);
    const definition = definitionOf(type);
    // If the type already has an id or an earlier name, this name becomes a reference to that component.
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
