import { parse, parseFromSlice, t } from "zigjson";
import { z } from "zod";
import { checkAllSame, type Race } from "../scenario.ts";

/** Distinct messages, in turn: `JSON.parse` would otherwise find all of its short strings already interned. */
const COUNT = 1024;

const KINDS = {
  "100 bytes": {
    type: t.struct({ id: t.int, user: t.string, text: t.string, score: t.f64, ok: t.bool }),
    schema: z.object({ id: z.int(), user: z.string(), text: z.string(), score: z.number(), ok: z.boolean() }),
    make: (n: number) => ({
      id: 100_000 + n,
      user: `user${n}`,
      text: `message number ${n} of the busy feed`,
      score: n / 8,
      ok: n % 3 > 0,
    }),
  },
  "18 bytes": {
    type: t.struct({ id: t.int, ok: t.bool }),
    schema: z.object({ id: z.int(), ok: z.boolean() }),
    make: (n: number) => ({ id: n % 10, ok: true }),
  },
};

export default {
  title: "small messages, one call each, with an inline options literal",
  cases: Object.keys(KINDS),
  ratios: [
    { subject: "from bytes", reference: "JSON.parse", floor: 1 },
    { subject: "from a string", reference: "JSON.parse" },
    { subject: "from a string", reference: "JSON.parse + zod", floor: 1 },
  ],
  async prepare(name) {
    const { type, schema, make } = KINDS[name as keyof typeof KINDS];
    const messages = Array.from({ length: COUNT }, (_, n) => new TextEncoder().encode(JSON.stringify(make(n))));
    const texts = messages.map((message) => new TextDecoder().decode(message));
    return {
      bytes: messages.reduce((sum, message) => sum + message.length, 0),
      contenders: {
        "JSON.parse": () => texts.map((text) => JSON.parse(text)),
        "JSON.parse + zod": () => texts.map((text) => schema.parse(JSON.parse(text))),
        "from bytes": () =>
          messages.map((message) => parseFromSlice(type, message, { ignoreUnknownFields: true }).value),
        "from a string": () => texts.map((text) => parse(type, text, { ignoreUnknownFields: true })),
      },
      check: checkAllSame,
    };
  },
} satisfies Race;
