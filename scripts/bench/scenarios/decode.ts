import * as zigjson from "zigjson";
import * as zod from "zod";
import { checkAllSame, type Race } from "../scenario.ts";
import { serviceTraffic } from "../service/race.ts";
import { zigjsonTypes, zodTypes } from "../service/types.ts";
import { type Message, pass } from "../workloads.ts";

const { t } = zigjson;
const { z } = zod;

/** About 20 KB as text. */
const ATTACHMENT = Array.from({ length: 400 }, (_, id) => ({ id, name: `row ${id}`, tags: ["a", "b"], ok: true }));

export default {
  title: "the service's messages as values that are already parsed",
  cases: ["service", "with 20 KB of untyped data"],
  ratios: [
    { subject: "decode", reference: "zod", target: 2, floor: 2 },
    { subject: "~standard.validate", reference: "zod", target: 2, floor: 2 },
    { subject: "decode", reference: "compiled zod" },
  ],
  async prepare(name) {
    const isPlain = name === "service";
    const all = serviceTraffic();
    const messages = isPlain ? all.messages : all.messages.slice(0, 50);
    const valueFor = (text: string) => (isPlain ? JSON.parse(text) : { body: JSON.parse(text), data: ATTACHMENT });
    const types = zigjsonTypes(zigjson).map((body) => (isPlain ? body : t.struct({ body, data: t.any })));
    // `z.unknown()` would look at nothing, where `t.any` sees to it that the data is JSON.
    const schemas = zodTypes(zod).map((body) => (isPlain ? body : z.object({ body, data: z.json() })));
    const compiled = schemas.map((schema) => z.compile(schema));
    const standards = types.map((type) => type["~standard"]);
    const readers: Record<string, (kind: number, value: unknown) => unknown> = {
      zod: (kind, value) => schemas[kind].parse(value),
      "compiled zod": (kind, value) => compiled[kind].parse(value),
      decode: (kind, value) => zigjson.decode(types[kind], value),
      "~standard.validate": (kind, value) => (standards[kind].validate(value) as { value: unknown }).value,
    };
    const traffic = { ...all, messages: messages.map((each) => ({ ...each, value: valueFor(each.text) })) };
    const contenders = Object.entries(readers).map(([who, read]) => [
      who,
      pass(traffic, (message: Message & { value?: unknown }) => read(message.kind, message.value)),
    ]);
    return {
      bytes: traffic.messages.reduce((sum, { value }) => sum + JSON.stringify(value).length, 0),
      contenders: Object.fromEntries(contenders),
      check: checkAllSame,
    };
  },
} satisfies Race;
