import { basename } from "node:path";
import { parse, t } from "zigjson";
import type { JsonSchema, JsonSchemaOptions } from "zigjson/schema";
import { explained } from "./explain.ts";
import { BAD_USAGE, Failure } from "./failure.ts";
import { type InputFlags, withInput } from "./open-input.ts";

export interface SchemaFlags extends InputFlags {
  readonly draft?: JsonSchemaOptions["draft"];
  /** Each is `url=file`, or a file that is referred to by its name or its `$id`. */
  readonly ref?: readonly string[] | undefined;
}

export function isSchemaShaped(value: unknown): value is JsonSchema {
  return typeof value === "boolean" || (typeof value === "object" && value !== null && !Array.isArray(value));
}

/** A fault in a file that a flag names is bad usage, so that exit code 1 always speaks of the data. */
export function asUsage(error: unknown, file: string): unknown {
  const failure = explained(error, file);
  return failure instanceof Failure ? new Failure(BAD_USAGE, failure.message, failure.facts) : failure;
}

export async function readSchema(file: string, { jsonc }: InputFlags): Promise<JsonSchema> {
  try {
    const schema = await withInput(file, { json: true, jsonc }, async (input) =>
      parse(t.any, await input.bytes(), input.options),
    );
    if (isSchemaShaped(schema)) return schema;
    throw new Failure(BAD_USAGE, "a JSON Schema is an object or a boolean", { where: file });
  } catch (error) {
    throw asUsage(error, file);
  }
}

export async function schemaOptions(flags: SchemaFlags): Promise<JsonSchemaOptions> {
  const remotes = new Map<string, JsonSchema>();
  for (const ref of flags.ref ?? []) {
    const split = ref.lastIndexOf("=");
    const schema = await readSchema(ref.slice(split + 1), flags);
    const id = typeof schema === "object" && "$id" in schema ? schema.$id : undefined;
    remotes.set(split >= 0 ? ref.slice(0, split) : typeof id === "string" ? id : basename(ref), schema);
  }
  return { remotes, draft: flags.draft };
}
