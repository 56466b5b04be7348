import { checkOptionNames } from "../../base/option-checks.ts";
import type { Type } from "../../definitions/type.ts";
import { importedType } from "../imported.ts";
import { Blueprints } from "./blueprints/blueprint-of.ts";
import { Definer } from "./define.ts";
import type { JsonSchema } from "./reading/node.ts";
import { type JsonSchemaOptions, SCHEMA_OPTIONS } from "./reading/options.ts";
import { readOpenApi, readSchema } from "./reading/read-schema.ts";

/**
 * A type that accepts what a JSON Schema accepts, and gives the JSON as plain values. What it cannot enforce is
 * `UnsupportedSchema`. `T` is taken on trust.
 *
 * @example
 * const Tags = fromJsonSchema<string[]>({ type: "array", items: { type: "string" }, maxItems: 10 });
 */
export function fromJsonSchema<T = unknown>(schema: JsonSchema, options: JsonSchemaOptions = {}): Type<T> {
  checkOptionNames(options, SCHEMA_OPTIONS);
  return importedType(new Definer().define(new Blueprints("reading").intersect([readSchema(schema, options)])));
}

/**
 * A type for each of an OpenAPI document's `components.schemas`, or of Swagger 2's `definitions`. Each is made when it
 * is first read from the record, which is also when it may throw `UnsupportedSchema`. `Types` is taken on trust.
 *
 * @example
 * const { Pet } = fromOpenApi<{ Pet: { name: string } }>(document, { formats: true });
 */
export function fromOpenApi<Types = Record<string, unknown>>(
  document: object,
  options: JsonSchemaOptions = {},
): { readonly [Name in keyof Types]: Type<Types[Name]> } {
  checkOptionNames(options, SCHEMA_OPTIONS);
  const [blueprints, definer] = [new Blueprints("reading"), new Definer()];
  // The record has no prototype, so that looking up an untrusted name can find only a schema.
  const types = Object.create(null);
  for (const [name, read] of readOpenApi(document, options)) {
    let type: Type | undefined;
    const get = (): Type => {
      type ??= importedType<Type>(definer.define(blueprints.intersect([read()])));
      return type;
    };
    Object.defineProperty(types, name, { get, enumerable: true });
  }
  return types;
}
