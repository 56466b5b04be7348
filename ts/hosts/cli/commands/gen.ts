import { parse, t } from "zigjson";
import type { GenerateOptions, JsonSchema, JsonSchemaOptions } from "zigjson/schema";
import { explained } from "../explain.ts";
import { BAD_DATA, BAD_USAGE, Failure } from "../failure.ts";
import { nameOf, STDIN } from "../open-input.ts";
import { type OutputFlags, withOutput } from "../output.ts";
import { withSamples } from "../samples.ts";
import {
  isOpenApi,
  isSchemaShaped,
  namedSchema,
  type SchemaFlags,
  schemaOptions,
  splitPointer,
} from "../schema-files.ts";
import { noteIgnoredKeywords } from "../schema-notes.ts";
import type { Spool } from "../spool.ts";
import { note } from "../terminal.ts";
import { isYamlName } from "../yaml.ts";

/** These go to the generator as they are. */
const OPTIONS = ["name", "operations", "only", "direction", "rename", "dates", "integers"] as const;

interface GenFlags extends SchemaFlags, OutputFlags, Pick<GenerateOptions, (typeof OPTIONS)[number]> {
  readonly lang: "ts" | "zig";
  readonly from?: "schema" | "samples" | undefined;
}

export async function gen(files: readonly string[], flags: GenFlags): Promise<void> {
  const { generateTypeScript, generateZig } = await import("zigjson/schema");
  const where = files.length > 1 ? "zigjson" : nameOf(files[0] ?? STDIN);
  let source: string;
  try {
    const [schema, options] = await schemaFor(files, flags, where);
    const given = Object.fromEntries(OPTIONS.map((name) => [name, flags[name]]));
    source = (flags.lang === "ts" ? generateTypeScript : generateZig)(schema, { ...options, ...given });
  } catch (error) {
    const isAboutFlag =
      error instanceof TypeError && OPTIONS.some((name) => error.message.startsWith(`The option ${name} `));
    throw isAboutFlag ? new Failure(BAD_USAGE, error.message.replace("The option ", "--")) : explained(error, where);
  }
  await withOutput(flags, (write) => write(source, "text"));
}

async function schemaFor(
  files: readonly string[],
  flags: GenFlags,
  where: string,
): Promise<[JsonSchema, JsonSchemaOptions]> {
  if (files.length === 1 && flags.from !== "samples") {
    const { file, pointer } = splitPointer(files[0]);
    // Only a schema can be YAML, or be pointed into.
    if (isYamlName(file) || pointer !== undefined) return namedSchema(files[0], flags);
  }
  const { inferSchema } = await import("zigjson/schema");
  const options = await schemaOptions(flags);
  const schema = await withSamples(files, flags, (samples) => {
    const stated = statedSchema(samples, flags, where);
    if (stated === undefined && flags.dates) note(where, "--dates needs a schema, since samples state no formats");
    return stated ?? inferSchema(samples);
  });
  noteIgnoredKeywords(where, schema, flags.draft);
  return [schema, options];
}

/** The schema that the input is, or `undefined` if the input is samples. */
function statedSchema(documents: Spool, { from }: GenFlags, where: string): JsonSchema | undefined {
  if (from === "samples") return undefined;
  const [only] = documents.count === 1 ? documents : [];
  const outline = only === undefined ? undefined : parse(t.any, only, { numbers: "double" });
  if (isSchemaShaped(outline) && (from === "schema" || looksLikeSchema(outline))) {
    return parse(t.any, only as string) as JsonSchema;
  }
  if (from === "schema") throw new Failure(BAD_DATA, "a JSON Schema is one object or one boolean", { where });
  note(where, "this is no JSON Schema, so the types are inferred from it as samples");
  return undefined;
}

const TYPE_NAME = /^(object|array|string|number|integer|boolean|null)$/;
const SHAPING =
  /^(type|properties|items|prefixItems|additionalProperties|enum|const|\$ref|\$defs|definitions|(all|any|one)Of)$/;
const OTHER_KEYWORD = /^(\$\w+|title|description|required|default|examples|format|pattern\w*|(min|max|exclusive)\w+)$/;

/** Data has keys such as `type` and `items` too, so one keyword is not enough. */
function looksLikeSchema(value: JsonSchema): boolean {
  if (typeof value === "boolean" || (isOpenApi(value) && "info" in value)) return true;
  const { $schema, type, items } = value as Record<string, unknown>;
  if (typeof $schema === "string" && $schema.includes("//json-schema.org/")) return true;
  const keys = Object.keys(value);
  if (keys.every((key) => SHAPING.test(key) || OTHER_KEYWORD.test(key))) {
    return keys.some((key) => SHAPING.test(key) && !(key === "items" && Array.isArray(items)));
  }
  const hasType = [type].flat().every((name) => typeof name === "string" && TYPE_NAME.test(name));
  return hasType && keys.some((key) => key !== "type" && SHAPING.test(key));
}
