import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import type { Probe } from "../scenario.ts";
import { median } from "../timing.ts";

const RUNS = 31;
const TARGET_MS = 10;
const FOLDER = "zig-out/bench/startup";

const JOB = `const Post = t.struct({ id: t.u64, text: t.string, tags: t.array(t.string) });
if (parse(Post, '{"id":1,"text":"é","tags":["a"]}').id !== 1n) throw new Error("A wrong result");`;

const LOADERS: Record<string, { readonly extension: string; readonly line: string }> = {
  import: { extension: "mjs", line: 'import { parse, t } from "zigjson";' },
  require: { extension: "cjs", line: 'const { parse, t } = require("zigjson");' },
};

/** Gives what runs the script, and returns the milliseconds from the start of its process to its last line. */
function timed(name: string, source: string): () => number {
  const path = `${FOLDER}/${name}`;
  writeFileSync(path, `${source}\nconst took = process.uptime() * 1000;\nconsole.log(String(took));`);
  return () => Number(execFileSync(process.execPath, [path], { encoding: "utf8" }));
}

export default {
  title: "from import to the first result, in fresh processes that alternate with an empty script",
  cases: Object.keys(LOADERS),
  async measure(name) {
    const { extension, line } = LOADERS[name];
    mkdirSync(FOLDER, { recursive: true });
    const [empty, job] = [timed(`empty.${extension}`, ""), timed(`job.${extension}`, `${line}\n${JOB}`)];
    const pairs = Array.from({ length: RUNS }, () => [empty(), job()]);
    const more = median(pairs.map(([without, within]) => within - without));
    return {
      "empty script, ms": median(pairs.map(([without]) => without)),
      "ms more": more,
      target: `under ${TARGET_MS}: ${more < TARGET_MS ? "met" : "MISSED"}`,
    };
  },
} satisfies Probe;
