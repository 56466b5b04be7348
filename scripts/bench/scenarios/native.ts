import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { generateZig, inferSchema } from "zigjson/schema";
import { chooseZig } from "../../build/zig.ts";
import { CORPUS, checkAllSame, corpusFile, type Race } from "../scenario.ts";

const FOLDER = "zig-out/bench/native";
const PROGRAM = `${FOLDER}/race`;
/** Enough for the start of a process not to count. */
const BYTES_PER_RUN = 20e6;

/** Compiles the race for one document, with its inferred type and with `std.json.Value`. */
function compile(text: string): void {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/text.json`, text);
  writeFileSync(`${FOLDER}/types.zig`, generateZig(inferSchema([text]), { name: "Root" }));
  const cases = Object.entries({ typed: '@import("types.zig").Root', Value: '@import("std").json.Value' }).map(
    ([name, type]) =>
      `pub const ${name} = struct { pub const text = @embedFile("text.json"); pub const Type = ${type}; };`,
  );
  writeFileSync(`${FOLDER}/corpus.zig`, cases.join("\n"));
  const { binary, env } = chooseZig();
  const modules = ["-Mroot=zig/tools/native_race.zig", "-Mzigjson=zig/zigjson.zig", `-Mcorpus=${FOLDER}/corpus.zig`];
  const flags = ["-OReleaseFast", "-fstrip", `-femit-bin=${PROGRAM}`, "--dep", "zigjson", "--dep", "corpus"];
  execFileSync(binary, ["build-exe", ...flags, ...modules], { env });
}

function run(type: string, parser: string, count: number): string {
  return execFileSync(PROGRAM, { input: `${type} ${parser} ${count}`, encoding: "utf8", maxBuffer: 1 << 28 });
}

export default {
  title: "the Zig module against std.json, compiled for this machine",
  cases: CORPUS,
  ratios: [
    { subject: "zigjson, typed", reference: "std.json, typed", target: 1 },
    { subject: "zigjson, Value", reference: "std.json, Value", target: 1 },
  ],
  async prepare(name, host) {
    const { bytes, text } = await corpusFile(host, name);
    compile(text);
    const count = Math.ceil(BYTES_PER_RUN / bytes.length);
    const [types, parsers] = [
      ["typed", "Value"],
      ["std.json", "zigjson"],
    ];
    const contenders = types.flatMap((type) =>
      parsers.map((parser) => [`${parser}, ${type}`, () => run(type, parser, count)]),
    );
    return {
      bytes: count * bytes.length,
      contenders: Object.fromEntries(contenders),
      check() {
        for (const type of types)
          checkAllSame(Object.fromEntries(parsers.map((parser) => [parser, run(type, parser, 0)])));
      },
    };
  },
} satisfies Race;
