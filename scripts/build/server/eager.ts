// V8 scans a function when it loads a file, and parses it again when it is first called. A function in parentheses is
// compiled in the one pass. So the root entry is run on a first message, and each function that ran is put in them.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import MagicString from "magic-string";
import type { AstNodeLocation, Plugin, ProgramNode } from "rollup";

const FOLDER = "zig-out/first-message";

/** What most programs do first. The rest of the library is not there yet, so this fails if it is needed. */
const FIRST_MESSAGE = `
const { parse, t } = await import(process.argv[1]);
const Part = t.struct({ size: t.check(t.int, { min: 0 }), weight: t.f64, unit: t.enum(["g", "kg"]) });
const Parcel = t.struct({ id: t.uuid, parts: t.array(Part), note: t.optional(t.nullable(t.check(t.string, { pattern: /./ }))) });
const parcel = { id: "00000000-0000-0000-0000-000000000000", parts: [{ size: 1, weight: 0.5, unit: "g" }], note: "a" };
parse(Parcel, Buffer.from(JSON.stringify(parcel)));`;

/** The offsets at which the functions end that a first message runs. */
function endsOfUsed(code: string, fileName: string): Set<number> {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/${fileName}`, code);
  const { href } = pathToFileURL(`${FOLDER}/${fileName}`);
  const env = { ...process.env, NODE_V8_COVERAGE: resolve(FOLDER, "coverage") };
  execFileSync(process.execPath, ["--input-type=module", "--eval", FIRST_MESSAGE, href], { env });
  const scripts: Profiler.ScriptCoverage[] = readdirSync(env.NODE_V8_COVERAGE).flatMap(
    (file) => JSON.parse(readFileSync(resolve(env.NODE_V8_COVERAGE, file), "utf8")).result,
  );
  const ranges = scripts.flatMap(({ url, functions }) => (url === href ? functions.map((each) => each.ranges[0]) : []));
  return new Set(ranges.filter(({ count }) => count > 0).map(({ endOffset }) => endOffset));
}

/** Comes after the minifier, which would drop the parentheses. */
export const eagerFunctions: Plugin = {
  name: "eager-functions",
  renderChunk(code, { fileName }) {
    if (!/^index\.c?js$/.test(fileName)) return undefined;
    const used = endsOfUsed(code, fileName);
    const edited = new MagicString(code);
    const statements = this.parse(code).body as (ProgramNode["body"][number] & AstNodeLocation)[];
    for (const statement of statements) {
      if (statement.type !== "FunctionDeclaration") continue;
      const { start, end, id } = statement;
      const [open, close] = used.has(end) ? "()" : ["", ""];
      // A declaration is hoisted, so a constant in its place must come early too.
      edited.prependRight(start, `const ${id.name}=${open}`).appendLeft(end, `${close};`);
      if (start > statements[0].end) edited.move(start, end, statements[0].end);
    }
    return { code: edited.toString(), map: edited.generateMap({ hires: "boundary" }) };
  },
};
