// Schemas that the command is given: files of JSON or YAML, each perhaps with a pointer into it.

import { existsSync } from "node:fs";
import { basename } from "node:path";
import { unescape as unescapePercents } from "node:querystring";
import { parse, t } from "zigjson";
import type { JsonSchema, JsonSchemaOptions } from "zigjson/schema";
import { explained } from "./explain.ts";
import { BAD_USAGE, Failure } from "./failure.ts";
import { type InputFlags, nameOf, withInput } from "./open-input.ts";
import { noteIgnoredKeywords } from "./schema-notes.ts";
import { isYamlName, parseYaml } from "./yaml.ts";

export interface SchemaFlags extends InputFlags {
  readonly draft?: JsonSchemaOptions["draft"];
  readonly formats?: boolean | undefined;
  /** Each is `url=file`, or a file that is referred to by its name or its `$id`. */
  readonly ref?: readonly string[] | undefined;
}

type Keywords = Readonly<Record<string, unknown>>;

export function isSchemaShaped(value: unknown): value is JsonSchema {
  return typeof value === "boolean" || (typeof value === "object" && value !== null && !Array.isArray(value));
}

export function isOpenApi(schema: JsonSchema): schema is Keywords {
  if (typeof schema === "boolean") return false;
  const { openapi, swagger } = schema as Keywords;
  return /^[23](\.|$)/.test(String(openapi ?? swagger));
}

/** A fault in a file that a flag names is bad usage, so that exit code 1 always speaks of the data. */
export function asUsage(error: unknown, file: string): unknown {
  const failure = explained(error, file);
  return failure instanceof Failure ? new Failure(BAD_USAGE, failure.message, failure.facts) : failure;
}

/** `file#/pointer`, unless a file has that very name. */
export function splitPointer(argument: string): { readonly file: string; readonly pointer: string | undefined } {
  const at = argument.search(/#(\/|[\w-]*$)/);
  if (at <= 0 || existsSync(argument)) return { file: argument, pointer: undefined };
  return { file: argument.slice(0, at), pointer: at === argument.length - 1 ? undefined : argument.slice(at) };
}

async function readDocument(file: string, { jsonc }: InputFlags): Promise<JsonSchema> {
  try {
    const schema = await withInput(file, { json: true, jsonc }, async (input) =>
      isYamlName(file) ? parseYaml(await input.bytes(), file) : parse(t.any, await input.bytes(), input.options),
    );
    if (isSchemaShaped(schema)) return schema;
    throw new Failure(BAD_USAGE, "a JSON Schema is an object or a boolean", { where: file });
  } catch (error) {
    throw asUsage(error, file);
  }
}

export async function schemaOptions(
  flags: SchemaFlags,
): Promise<JsonSchemaOptions & { remotes: Map<string, JsonSchema> }> {
  const remotes = new Map<string, JsonSchema>();
  for (const ref of flags.ref ?? []) {
    const split = ref.lastIndexOf("=");
    const file = ref.slice(split + 1);
    const schema = await readDocument(file, flags);
    noteIgnoredKeywords(file, schema, flags.draft);
    const id = typeof schema === "object" && "$id" in schema ? schema.$id : undefined;
    remotes.set(split >= 0 ? ref.slice(0, split) : typeof id === "string" ? id : basename(ref), schema);
  }
  return { remotes, draft: flags.draft, formats: flags.formats };
}

/** The schema that `argument` names, and the options to read it with. */
export async function namedSchema(argument: string, flags: SchemaFlags): Promise<[JsonSchema, JsonSchemaOptions]> {
  const { file, pointer } = splitPointer(argument);
  const document = await readDocument(file, flags);
  const options = await schemaOptions(flags);
  noteIgnoredKeywords(nameOf(file), document, flags.draft);
  if (pointer === undefined) return [document, options];
  if (pointer.startsWith("#/") && !leadsSomewhere(document, pointer)) {
    throw new Failure(BAD_USAGE, `there is no schema at ${pointer}${pointersOf(document, file)}`, { where: file });
  }
  if (isOpenApi(document)) return [{ ...document, $ref: pointer }, options];
  // The file becomes a separate document, since the keywords at its top must not apply.
  const address = encodeURIComponent(basename(file));
  options.remotes.set(address, document);
  return [{ $ref: address + pointer }, options];
}

function leadsSomewhere(document: JsonSchema, pointer: string): boolean {
  const keys = unescapePercents(pointer).split("/").slice(1);
  const target = keys.reduce<unknown>((parent, escaped) => {
    const key = escaped.replaceAll("~1", "/").replaceAll("~0", "~");
    return Object.hasOwn(Object(parent), key) ? (parent as Keywords)[key] : undefined;
  }, document);
  return isSchemaShaped(target);
}

const MAX_LISTED = 20;

/** The end of a message, which lists the named schemas of a document. */
export function pointersOf(document: JsonSchema, file: string): string {
  const { components, definitions, $defs } = document as Keywords;
  const tables = { "components/schemas": (components as Keywords | undefined)?.schemas, definitions, $defs };
  const pointers = Object.entries(tables).flatMap(([path, table]) =>
    Object.keys(table ?? {}).map((name) => `#/${path}/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`),
  );
  if (pointers.length === 0) return `. Point at a schema, as in ${file}#/properties/id`;
  const more = pointers.length > MAX_LISTED ? ` and ${pointers.length - MAX_LISTED} more` : "";
  return `. Name one, as in ${file}${pointers[0]}. It has ${pointers.slice(0, MAX_LISTED).join(", ")}${more}`;
}
