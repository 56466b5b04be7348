// Finds the types among the schemas of a route.

import type { FastifySchema } from "fastify";
import { DEFINITION } from "../../../definitions/definition-of.ts";
import type { Type } from "../../../definitions/type.ts";

export function isType(schema: unknown): schema is Type {
  return typeof schema === "object" && schema !== null && DEFINITION in schema;
}

type Table = Record<string, unknown>;

function mapValues(table: unknown, convert: (value: unknown, key: string) => unknown): Table {
  return Object.fromEntries(Object.entries(table as Table).map(([key, value]) => [key, convert(value, key)]));
}

/** Copies `schema` with each type replaced by `convert`. `part` is a key of the schema, such as `body`. */
export function mapTypes(schema: FastifySchema, convert: (type: Type, part: string) => unknown): FastifySchema {
  function mapOne(value: unknown, part: string): unknown {
    if (isType(value)) return convert(value, part);
    const content = (value as Table | null | undefined)?.content;
    if (typeof content !== "object" || content === null) return value;
    const mapMedia = (media: unknown) => ({ ...(media as Table), schema: mapOne((media as Table).schema, part) });
    return { ...(value as Table), content: mapValues(content, mapMedia) };
  }
  const parts = mapValues(schema, (value, part) => {
    if (part === "response" && value) return mapValues(value, (each) => mapOne(each, part));
    return part === "body" || isType(value) ? mapOne(value, part) : value;
  });
  return { ...schema, ...parts };
}

export function hasTypes(schema: FastifySchema | undefined): schema is FastifySchema {
  let found = false;
  if (schema) mapTypes(schema, () => (found = true));
  return found;
}
