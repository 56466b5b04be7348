// The service's traffic, read by zigjson and by each validator after `JSON.parse`.

import { Ajv } from "ajv";
import addFormats from "ajv-formats";
import * as sury from "sury";
import { Compile } from "typebox/schema";
import * as valibot from "valibot";
import * as zigjson from "zigjson";
import { toJsonSchema } from "zigjson/schema";
import * as zod from "zod";
import type { RaceSetup } from "../scenario.ts";
import { type Message, passing, shuffled, type Traffic, trafficRace, type Validator } from "../workloads.ts";
import { serviceValues } from "./messages.ts";
import { suryTypes, valibotTypes, zigjsonTypes, zodTypes } from "./types.ts";
import { typiaValidators } from "./typia.ts";

export function serviceTraffic(): Traffic {
  const encoder = new TextEncoder();
  return shuffled(serviceValues().map((values) => values.map((value) => encoder.encode(JSON.stringify(value)))));
}

/** Without the search for undeclared keys, which a service need not ask of a validator. zigjson does refuse them. */
function openSchemas(): Record<string, unknown>[] {
  return zigjsonTypes(zigjson).map((type) => {
    const text = JSON.stringify(toJsonSchema(type, { target: "draft-07" }));
    return JSON.parse(text, (key, value) => (key === "additionalProperties" ? undefined : value));
  });
}

/** Each in its fastest form. Only zod and valibot make a copy. */
export const VALIDATORS: Readonly<Record<string, () => Validator[]>> = {
  zod: () => zodTypes(zod).map((schema) => schema.parse),
  "compiled zod": () => zodTypes(zod).map((schema) => zod.z.compile(schema).parse),
  valibot: () => valibotTypes(valibot).map((schema) => valibot.parser(schema)),
  TypeBox: () =>
    openSchemas().map((schema) => {
      const validator = Compile(schema);
      return passing((value) => validator.Check(value));
    }),
  sury: () => suryTypes(sury).map((schema) => passing(sury.isInput(schema))),
  ajv: () => openSchemas().map((schema) => passing(addFormats(new Ajv(), { mode: "fast" }).compile(schema))),
  typia: () => typiaValidators(openSchemas()).map(passing),
};

export const UNCHECKED = "JSON.parse, unchecked";
export const CHECKED = Object.keys(VALIDATORS).map((name) => `JSON.parse + ${name}`);

/** From bytes, the others decode first. */
export function serviceRace(input: "bytes" | "text"): RaceSetup {
  const types = zigjsonTypes(zigjson);
  const decoder = new TextDecoder();
  const unchecked =
    input === "text"
      ? ({ text }: Message): unknown => JSON.parse(text)
      : ({ bytes }: Message): unknown => JSON.parse(decoder.decode(bytes));
  const checked = Object.values(VALIDATORS).map((compile, index) => {
    const validators = compile();
    return [CHECKED[index], (message: Message) => validators[message.kind](unchecked(message))];
  });
  return trafficRace(serviceTraffic(), {
    [UNCHECKED]: unchecked,
    zigjson: (message) => zigjson.parse(types[message.kind], message[input]),
    ...Object.fromEntries(checked),
  });
}
