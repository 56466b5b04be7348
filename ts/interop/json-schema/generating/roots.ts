// What a generated file is to declare.

import { checkOptionNames, invalidOption } from "../../../base/option-checks.ts";
import { Blueprint } from "../blueprints/blueprint.ts";
import { Blueprints, type Purpose } from "../blueprints/blueprint-of.ts";
import { isWholeOpenApi } from "../reading/lookalikes.ts";
import type { JsonSchema } from "../reading/node.ts";
import { type JsonSchemaOptions, SCHEMA_OPTIONS } from "../reading/options.ts";
import { readOpenApi, readSchema } from "../reading/read-schema.ts";

/**
 * The options of `generateTypeScript` and `generateZig`.
 *
 * @example
 * generateZig(schema, { name: "Config" });
 */
export interface GenerateOptions extends JsonSchemaOptions {
  /** The name of the top type, which starts with a capital letter. Default: the schema's `title`, or `Root`. */
  readonly name?: string | undefined;
}

export interface Roots {
  /** The schema, or each named schema of an OpenAPI document. */
  readonly blueprints: readonly Blueprint[];
  readonly isOpenApi: boolean;
}

export function rootsOf(
  schema: JsonSchema,
  options: GenerateOptions,
  purpose: Purpose,
  reserved: readonly string[],
): Roots {
  checkOptionNames(options, ["name", ...SCHEMA_OPTIONS]);
  const { name } = options;
  if (name !== undefined && (!/^[A-Z][A-Za-z0-9]*$/.test(name) || reserved.includes(name))) {
    throw invalidOption("name", `a capital letter, then letters and digits, and none of ${reserved.join(", ")}`);
  }
  if (isWholeOpenApi(schema)) {
    if (name !== undefined) throw invalidOption("name", "left out for an OpenAPI document, which names its own types");
    return { blueprints: components(schema as object, options, purpose), isOpenApi: true };
  }
  const root = new Blueprints(purpose).intersect([readSchema(schema, options)]);
  root.name = name ?? root.name;
  return { blueprints: [root], isOpenApi: false };
}

function components(document: object, options: JsonSchemaOptions, purpose: Purpose): Blueprint[] {
  const blueprints = new Blueprints(purpose);
  const nodes = [...readOpenApi(document, options)].map(([name, read]) => ({ name, node: read() }));
  const named = new Set<Blueprint>();
  return nodes.map(({ name, node }) => {
    const shared = blueprints.intersect([node]);
    // One that refers to another, is the same object or says nothing shares its blueprint, so its name goes on a copy.
    const isOwner = shared.owner === node && !named.has(shared);
    const blueprint = isOwner ? shared : new Blueprint(() => shared, { sources: [node] });
    blueprint.name = name;
    named.add(blueprint);
    return blueprint;
  });
}
