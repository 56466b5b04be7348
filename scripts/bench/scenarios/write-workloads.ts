import { Buffer } from "node:buffer";
import { parse, stringify, stringifyToBytes } from "zigjson";
import { typeFor } from "../../corpus/schemas.ts";
import { WORKLOADS, workload } from "../all-workloads.ts";
import { checkAllSame, type Race } from "../scenario.ts";

const NATIVE_BYTES = "Buffer.from(JSON.stringify)";

export default {
  title: "typed writing of the webhooks, the configuration files and the real files",
  cases: WORKLOADS,
  needsPackages: true,
  ratios: [
    { subject: "stringifyToBytes", reference: NATIVE_BYTES, target: 2, floor: 0.8, targetElsewhere: 1.2 },
    { subject: "stringify", reference: "JSON.stringify", target: 1.1, floor: 0.7 },
  ],
  async prepare(name, host) {
    const traffic = await workload(host, name);
    const types = traffic.kinds.map((messages) => typeFor(...messages));
    // Each writes what its own parser made, since JSON.stringify refuses a bigint.
    const values = traffic.messages.map(({ kind, bytes, text }) => ({
      type: types[kind],
      typed: parse(types[kind], bytes),
      plain: JSON.parse(text),
    }));
    return {
      bytes: values.reduce((sum, { plain }) => sum + Buffer.byteLength(JSON.stringify(plain)), 0),
      contenders: {
        [NATIVE_BYTES]: () => values.map(({ plain }) => Buffer.from(JSON.stringify(plain))),
        stringifyToBytes: () => values.map(({ type, typed }) => stringifyToBytes(type, typed)),
        "JSON.stringify": () => values.map(({ plain }) => JSON.stringify(plain)),
        stringify: () => values.map(({ type, typed }) => stringify(type, typed)),
      },
      check(results) {
        const reread = (json: string): unknown => JSON.parse(Buffer.from(json).toString());
        checkAllSame(
          Object.fromEntries(Object.entries(results).map(([by, all]) => [by, (all as string[]).map(reread)])),
        );
      },
    };
  },
} satisfies Race;
