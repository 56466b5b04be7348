import { Buffer } from "node:buffer";
import fastJsonStringify from "fast-json-stringify";
import { parse, stringify, stringifyToBytes } from "zigjson";
import { jsonSchemaFor, typeFor } from "../../corpus/schemas.ts";
import { CORPUS, checkAllSame, corpusFile, type Race } from "../scenario.ts";

const NATIVE_BYTES = "Buffer.from(JSON.stringify)";
const FAST_BYTES = "Buffer.from(fast-json-stringify)";

export default {
  title: "typed writing",
  cases: CORPUS,
  ratios: [
    { subject: "stringifyToBytes", reference: NATIVE_BYTES, target: 1 },
    { subject: "stringifyToBytes", reference: FAST_BYTES, target: 1 },
    { subject: "stringify", reference: "JSON.stringify" },
  ],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    const type = typeFor(bytes);
    // Each writes what its own parser made, since JSON.stringify refuses a bigint.
    const typed = parse(type, bytes);
    const plain = JSON.parse(text);
    const writeFast = fastJsonStringify(jsonSchemaFor(bytes));
    return {
      bytes: Buffer.byteLength(JSON.stringify(plain)),
      contenders: {
        [NATIVE_BYTES]: () => Buffer.from(JSON.stringify(plain)),
        [FAST_BYTES]: () => Buffer.from(writeFast(plain)),
        stringifyToBytes: () => stringifyToBytes(type, typed),
        "JSON.stringify": () => JSON.stringify(plain),
        stringify: () => stringify(type, typed),
      },
      check(results) {
        const reread = Object.entries(results).map(([by, json]) => [
          by,
          JSON.parse(Buffer.from(json as string).toString()),
        ]);
        checkAllSame(Object.fromEntries(reread));
      },
    };
  },
} satisfies Race;
