import { parse, type Type, t, validate } from "zigjson";
import { CORPUS, checkSame, corpusFile, type Race } from "../scenario.ts";

/** A few fields of each large file. */
const FEW_FIELDS: Readonly<Record<string, Type>> = {
  canada: t.struct({ type: t.string, features: t.array(t.struct({ type: t.string })) }),
  citm_catalog: t.struct({ performances: t.array(t.struct({ id: t.int, start: t.int, venueCode: t.string })) }),
  github_events: t.array(t.struct({ id: t.string, type: t.string, actor: t.struct({ login: t.string }) })),
  "gsoc-2018": t.record(t.struct({ name: t.string })),
  instruments: t.struct({ name: t.string, instruments: t.array(t.struct({ name: t.string })) }),
  random: t.struct({ result: t.array(t.struct({ id: t.int, email: t.string })) }),
  twitter: t.struct({ statuses: t.array(t.struct({ id: t.u64, user: t.struct({ screen_name: t.string }) })) }),
};

/** `whole` with only the keys that `part` has. */
function pruneTo(whole: unknown, part: unknown): unknown {
  if (typeof part !== "object" || part === null) return whole;
  if (Array.isArray(whole)) return whole.map((element, index) => pruneTo(element, Reflect.get(part, index)));
  return Object.fromEntries(
    Object.entries(part).map(([key, member]) => [key, pruneTo(Reflect.get(whole as object, key), member)]),
  );
}

export default {
  title: "checking a whole document, and building little or none of it",
  cases: CORPUS,
  ratios: [
    { subject: "a few fields", reference: "JSON.parse", target: 4 },
    { subject: "validate", reference: "JSON.parse", target: 4 },
  ],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    const type = FEW_FIELDS[name];
    return {
      bytes: bytes.length,
      contenders: {
        "JSON.parse": () => JSON.parse(text),
        validate: () => validate(bytes),
        ...(type && { "a few fields": () => parse(type, bytes, { ignoreUnknownFields: true }) }),
      },
      check(results) {
        checkSame(results.validate, true);
        if (type) checkSame(results["a few fields"], pruneTo(results["JSON.parse"], results["a few fields"]));
      },
    };
  },
} satisfies Race;
