import { safeParse } from "zigjson";
import { z } from "zod";
import { typeFor, zodFor } from "../../corpus/schemas.ts";
import { checkSame, type Race } from "../scenario.ts";
import { webhooks } from "../workloads.ts";

const THEIRS = "JSON.parse + zod";

/** Which `"id":123` of a message becomes a string. */
const PLACES: Readonly<Record<string, RegExp>> = {
  "an early fault": /^(.*?"id":)(\d+)/s,
  "a late fault": /^(.*"id":)(\d+)/s,
};

export default {
  title: "webhook messages of about 10 KB that fail their type, against the faster of zod and compiled zod",
  cases: Object.keys(PLACES),
  ratios: [
    { subject: "the verdict", reference: [THEIRS, `${THEIRS}, compiled`], floor: 1 },
    { subject: "with the message", reference: [THEIRS, `${THEIRS}, compiled`] },
  ],
  async prepare(name, host) {
    const { kinds, messages } = await webhooks(host);
    const [types, schemas] = [kinds.map((all) => typeFor(...all)), kinds.map((all) => zodFor(...all))];
    const compiled = schemas.map((schema) => z.compile(schema));
    const bad = messages
      .filter(({ bytes }) => Math.abs(bytes.length - 10_000) < 3000)
      .map(({ kind, text }) => ({ kind, bytes: new TextEncoder().encode(text.replace(PLACES[name], '$1"$2"')) }))
      .map((message) => ({ ...message, text: new TextDecoder().decode(message.bytes) }));
    return {
      bytes: bad.reduce((sum, { bytes }) => sum + bytes.length, 0),
      contenders: {
        [THEIRS]: () => bad.map(({ kind, text }) => schemas[kind].safeParse(JSON.parse(text)).success),
        [`${THEIRS}, compiled`]: () => bad.map(({ kind, text }) => compiled[kind].safeParse(JSON.parse(text)).success),
        "the verdict": () => bad.map(({ kind, bytes }) => safeParse(types[kind], bytes).ok),
        "with the message": () => bad.map(({ kind, bytes }) => !safeParse(types[kind], bytes).error?.message),
      },
      check(results) {
        for (const verdicts of Object.values(results)) checkSame(verdicts, Array(bad.length).fill(false));
      },
    };
  },
} satisfies Race;
