import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { parseFromSlice } from "zigjson";
import { jsonSchemaFor, typeFor, zodFor } from "../../corpus/schemas.ts";
import { CORPUS, checkAllSame, checkSame, corpusFile, type Race } from "../scenario.ts";

interface StdJson {
  readonly memory: WebAssembly.Memory;
  reserve(length: number): number;
  parse(length: number): number;
}

/** Plain std.json in wasm, to a `std.json.Value` in an arena. It builds no JavaScript value, which flatters it. */
function stdJsonOn(bytes: Uint8Array): () => boolean {
  const module = new WebAssembly.Module(readFileSync("zig-out/bin/std-json.wasm"));
  const core = new WebAssembly.Instance(module).exports as unknown as StdJson;
  return () => {
    const address = core.reserve(bytes.length);
    new Uint8Array(core.memory.buffer).set(bytes, address);
    return core.parse(bytes.length) !== 0;
  };
}

export default {
  title: "from bytes to checked objects, beside the usual ways",
  cases: CORPUS,
  ratios: [
    { subject: "zigjson", reference: "JSON.parse(string)", target: 1.6 },
    { subject: "zigjson", reference: "decode + JSON.parse" },
    { subject: "zigjson", reference: "decode + JSON.parse + ajv" },
    { subject: "zigjson", reference: "decode + JSON.parse + zod", target: 4 },
    { subject: "zigjson", reference: "std.json in wasm" },
  ],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    const [type, zodSchema] = [typeFor(bytes), zodFor(bytes)];
    const isValid = new Ajv({ allowUnionTypes: true }).compile(jsonSchemaFor(bytes));
    const decoder = new TextDecoder();
    const decodeAndParse = (): unknown => JSON.parse(decoder.decode(bytes));
    return {
      bytes: bytes.length,
      contenders: {
        "JSON.parse(string)": () => JSON.parse(text),
        zigjson: () => parseFromSlice(type, bytes).value,
        "decode + JSON.parse": decodeAndParse,
        "decode + JSON.parse + ajv": () => {
          const value = decodeAndParse();
          return isValid(value) ? value : undefined;
        },
        "decode + JSON.parse + zod": () => zodSchema.parse(decodeAndParse()),
        "std.json in wasm": stdJsonOn(bytes),
      },
      check({ "std.json in wasm": isAccepted, ...built }) {
        checkSame(isAccepted, true);
        checkAllSame(built);
      },
    };
  },
} satisfies Race;
