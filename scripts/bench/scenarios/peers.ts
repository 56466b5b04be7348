import { Ajv } from "ajv";
import * as sury from "sury";
import { Compile } from "typebox/schema";
import { parse } from "zigjson";
import { z } from "zod";
import { jsonSchemaFor, typeFor, zodFor } from "../../corpus/schemas.ts";
import type { Race } from "../scenario.ts";
import { type Message, passing, trafficRace, type Validator, webhooks } from "../workloads.ts";

/** Each in its fastest form. Only zod makes a copy. */
const PEERS: Readonly<Record<string, (samples: Uint8Array[]) => Validator>> = {
  ajv: (samples) => passing(new Ajv({ allowUnionTypes: true }).compile(jsonSchemaFor(...samples))),
  sury: (samples) => passing(sury.isInput(sury.fromJSONSchemaOrThrow(jsonSchemaFor(...samples) as never))),
  TypeBox(samples) {
    const validator = Compile(jsonSchemaFor(...samples));
    return passing((value) => validator.Check(value));
  },
  zod: (samples) => z.compile(zodFor(...samples)).parse,
};

const afterParsing = (peer: string): string => `decode + JSON.parse + ${peer}`;

export default {
  title: "the webhook messages from bytes to checked objects, beside the fastest validators",
  cases: ["webhooks"],
  // `webhooks` has the figure against `JSON.parse` alone. Here V8 spends the whole race optimising the validators' code in
  // the background, which slows every contender by turns and makes ours wait in the same queue.
  ratios: [{ subject: "zigjson", reference: Object.keys(PEERS).map(afterParsing), target: 2.5 }],
  async prepare(_, host) {
    const traffic = await webhooks(host);
    const types = traffic.kinds.map((samples) => typeFor(...samples));
    const decoder = new TextDecoder();
    const decodeAndParse = ({ bytes }: Message): unknown => JSON.parse(decoder.decode(bytes));
    const peers = Object.entries(PEERS).map(([name, compile]) => {
      const validators = traffic.kinds.map(compile);
      return [afterParsing(name), (message: Message) => validators[message.kind](decodeAndParse(message))];
    });
    return trafficRace(traffic, {
      zigjson: ({ kind, bytes }) => parse(types[kind], bytes),
      ...Object.fromEntries(peers),
    });
  },
} satisfies Race;
