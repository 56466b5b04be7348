// Real JSON Schemas with their samples, for the scenarios that race `fromJsonSchema` against ajv.

import Ajv7 from "ajv";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import Ajv4 from "ajv-draft-04";
import { safeParse, type Type } from "zigjson";
import { fromJsonSchema } from "zigjson/schema";
import type { Host } from "./scenario.ts";
import {
  CONFIGURATION_INDEX,
  CONFIGURATION_SAMPLES,
  STORE_INDEX,
  STORE_SCHEMAS,
  WEBHOOK_EXAMPLES,
  webhooks,
} from "./workloads.ts";

export const IMPORTED = ["schemastore", "webhooks"];

interface Described {
  readonly schema: object;
  readonly samples: readonly Uint8Array[];
}

const decoder = new TextDecoder();
export const decodeAndParse = (bytes: Uint8Array): unknown => JSON.parse(decoder.decode(bytes));

/** As quick as ajv gets: it does not check the schema, and stops at the first fault. */
function ajvFor(schema: object) {
  const draft = String((schema as { $schema?: string }).$schema);
  const Ajv = draft.includes("-04") ? Ajv4 : draft.includes("2019") ? Ajv2019 : draft.includes("2020") ? Ajv2020 : Ajv7;
  return new Ajv({ strict: false, validateSchema: false, validateFormats: false, meta: false });
}

export function compileWithAjv(schema: object): (value: unknown) => boolean {
  return ajvFor(schema).compile(schema);
}

const WEBHOOKS_SCHEMA = "@octokit/webhooks-schemas/schema.json";

async function readJson<T = object>(host: Host, path: string): Promise<T> {
  return decodeAndParse(await host.readData(path)) as T;
}

/** All of SchemaStore's schemas, by name. */
export async function storeSchemas(host: Host): Promise<Map<string, object>> {
  const schemas = new Map<string, object>();
  for (const file of await readJson<string[]>(host, STORE_INDEX)) {
    schemas.set(file.replace(/\.json$/, ""), await readJson(host, `${STORE_SCHEMAS}/${file}`));
  }
  return schemas;
}

async function everything(name: string, host: Host): Promise<Described[]> {
  if (name === "webhooks") {
    const samples = (await webhooks(host)).messages.map(({ bytes }) => bytes);
    return [{ schema: await readJson(host, WEBHOOKS_SCHEMA), samples }];
  }
  const all: Described[] = [];
  for (const paths of await readJson<string[][]>(host, CONFIGURATION_INDEX)) {
    const samples = await Promise.all(paths.map((path) => host.readData(`${CONFIGURATION_SAMPLES}/${path}`)));
    all.push({ schema: await readJson(host, `${STORE_SCHEMAS}/${paths[0].split("/")[0]}.json`), samples });
  }
  return all;
}

/** A schema as each library has compiled it, with the samples that both accept. */
export interface Compiled extends Described {
  readonly type: Type;
  readonly validate: (value: unknown) => boolean;
}

function compiled({ schema, samples }: Described, validate = compileWithAjv(schema)): Compiled[] {
  const type = fromJsonSchema(schema);
  const accepted = samples.filter((bytes) => safeParse(type, bytes).ok && validate(decodeAndParse(bytes)));
  return accepted.length === 0 ? [] : [{ schema, samples: accepted, type, validate }];
}

/** The schemas that both libraries take without other documents. */
export async function describedSamples(name: string, host: Host, stride = 1): Promise<Compiled[]> {
  const chosen = (await everything(name, host)).filter((_, index) => index % stride === 0);
  return chosen.flatMap((described) => {
    try {
      return compiled(described);
    } catch {
      return [];
    }
  });
}

/** One schema for each event, which a service picks by the request's header. In ajv they share their compiled parts. */
export async function webhookEvents(host: Host): Promise<Compiled[]> {
  const { $schema, definitions } = await readJson<{ $schema: string; definitions: object }>(host, WEBHOOKS_SCHEMA);
  const ajv = ajvFor({ $schema }).addSchema({ $schema, definitions }, "webhooks");
  const events = await readJson<{ name: string }[]>(host, WEBHOOK_EXAMPLES);
  return (await webhooks(host)).kinds.flatMap((samples, at) => {
    const { name } = events[at];
    const $ref = `#/definitions/${name}${`${name}_event` in definitions ? "_" : "$"}event`;
    const validate = ajv.getSchema(`webhooks${$ref}`) as Compiled["validate"];
    return compiled({ schema: { $schema, definitions, $ref }, samples }, validate);
  });
}
