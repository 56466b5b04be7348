// Real JSON Schemas with their samples, for the scenarios that race `fromJsonSchema` against ajv.

import Ajv7 from "ajv";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import Ajv4 from "ajv-draft-04";
import { safeParse } from "zigjson";
import { fromJsonSchema } from "zigjson/schema";
import type { Host } from "./scenario.ts";
import { CONFIGURATION_INDEX, CONFIGURATION_SAMPLES, webhooks } from "./workloads.ts";

export const IMPORTED = ["schemastore", "webhooks"];

export interface Described {
  readonly schema: object;
  readonly samples: readonly Uint8Array[];
}

const decoder = new TextDecoder();
export const decodeAndParse = (bytes: Uint8Array): unknown => JSON.parse(decoder.decode(bytes));

/** As quick as ajv gets: it does not check the schema, and stops at the first fault. */
export function compileWithAjv(schema: object): (value: unknown) => boolean {
  const draft = String((schema as { $schema?: string }).$schema);
  const Ajv = draft.includes("-04") ? Ajv4 : draft.includes("2019") ? Ajv2019 : draft.includes("2020") ? Ajv2020 : Ajv7;
  return new Ajv({ strict: false, validateSchema: false, validateFormats: false, meta: false }).compile(schema);
}

async function everything(name: string, host: Host): Promise<Described[]> {
  const readJson = async (path: string) => decodeAndParse(await host.readData(path)) as object;
  if (name === "webhooks") {
    const samples = (await webhooks(host)).messages.map(({ bytes }) => bytes);
    return [{ schema: await readJson("@octokit/webhooks-schemas/schema.json"), samples }];
  }
  const all: Described[] = [];
  for (const paths of (await readJson(CONFIGURATION_INDEX)) as string[][]) {
    const samples = await Promise.all(paths.map((path) => host.readData(`${CONFIGURATION_SAMPLES}/${path}`)));
    all.push({ schema: await readJson(`schemastore/schemas/${paths[0].split("/")[0]}.json`), samples });
  }
  return all;
}

/** The schemas that both libraries take without other documents, each with the samples that both accept. */
export async function describedSamples(name: string, host: Host, stride = 1): Promise<Described[]> {
  const chosen = (await everything(name, host)).filter((_, index) => index % stride === 0);
  return chosen.flatMap(({ schema, samples }) => {
    try {
      const [type, validate] = [fromJsonSchema(schema), compileWithAjv(schema)];
      const accepted = samples.filter((bytes) => safeParse(type, bytes).ok && validate(decodeAndParse(bytes)));
      return accepted.length === 0 ? [] : { schema, samples: accepted };
    } catch {
      return [];
    }
  });
}
