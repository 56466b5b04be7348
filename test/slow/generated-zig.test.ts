import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { parse, safeParse, t } from "zigjson";
import { fromJsonSchema, generateZig, inferSchema } from "zigjson/schema";
import { chooseZig } from "../../scripts/build/zig.ts";
import { BEYOND_ZIG, FIXTURES, PET_STORE, SCATTERED } from "../interop/schema/fixtures.ts";
import { randomCase } from "../interop/schema/random-schemas.ts";
import { declaredPart, store } from "../interop/schema/store.ts";
import { describeWithData, listData, readData } from "../support/data.ts";
import { seededRandom } from "../support/random.ts";

const { binary, env } = chooseZig();

function zig(args, cwd) {
  const run = spawnSync(binary, args, { cwd, env, encoding: "utf8", maxBuffer: 1 << 28 });
  expect(run.status, run.stderr.slice(0, 6000) + run.stdout.slice(-2000)).toBe(0);
  return run.stdout;
}

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "zigjson-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const mainCalling = (calls) => `const std = @import("std");

fn report(comptime Types: type, json: []const u8, gpa: std.mem.Allocator, out: *std.Io.Writer) !void {
    const parsed = Types.parse(gpa, json) catch |err| return out.print("!{s}\\n", .{@errorName(err)});
    defer parsed.deinit();
    try std.json.Stringify.value(parsed.value, .{ .emit_null_optional_fields = false }, out);
    try out.writeByte('\\n');
}

pub fn main() !void {
    var allocator: std.heap.DebugAllocator(.{}) = .init;
    defer _ = allocator.deinit();
    var buffer: [4096]u8 = undefined;
    var stdout = if (@import("builtin").zig_version.minor == 15)
        std.fs.File.stdout().writerStreaming(&buffer)
    else
        std.Io.File.stdout().writerStreaming(std.Io.Threaded.global_single_threaded.io(), &buffer);
${calls.map(([types, json]) => `    try report(@import("${types}"), @embedFile("${json}"), allocator.allocator(), &stdout.interface);`).join("\n")}
    try stdout.interface.flush();
}
`;

/** For each input, what the generated code reads and writes back, or `!` and the name of its error. */
function runGenerated(cases) {
  const folder = temporaryFolder();
  const calls = cases.flatMap(({ schema, options, inputs, more = "" }, index) => {
    writeFileSync(join(folder, `${index}.zig`), generateZig(schema, options) + more);
    return inputs.map((input, at) => {
      writeFileSync(join(folder, `${index}-${at}.json`), input);
      return [`${index}.zig`, `${index}-${at}.json`];
    });
  });
  writeFileSync(join(folder, "main.zig"), mainCalling(calls));
  zig(["fmt", "--check", "--ast-check", "."], folder);
  const lines = zig(["run", "main.zig"], folder).split("\n");
  return cases.map(({ inputs }) => lines.splice(0, inputs.length));
}

/** A Zig optional stands for both null and a missing key. */
function comparable(value) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(comparable);
  const members = Object.entries(value).filter(([, member]) => member !== null);
  return new Map(members.map(([key, member]) => [key, comparable(member)]));
}
const read = (json) => (json[0] === "!" ? json : comparable(parse(t.any, json)));

it("reads what fits each schema, and refuses the rest", () => {
  const fixtures = [
    ...Object.entries(FIXTURES),
    ...Object.entries(SCATTERED).map(([name, one]) => [name, { ...one, bad: [] }]),
    ...Object.entries(BEYOND_ZIG).map(([name, one]) => [name, { ...one, good: [], bad: [] }]),
  ];
  const inputsOf = ({ good, bad }) => [...good, ...bad].map((value) => JSON.stringify(value));
  const results = runGenerated(fixtures.map(([, fixture]) => ({ schema: fixture.schema, inputs: inputsOf(fixture) })));
  for (const [index, [name, { good, bad }]] of fixtures.entries()) {
    expect.soft(results[index].splice(0, good.length).map(read), name).toEqual(good.map(comparable));
    expect
      .soft(
        bad.filter((_, at) => !results[index][at].startsWith("!")),
        name,
      )
      .toEqual([]);
  }
});

it("compiles for random schemas, and reads what fits with every declared member", () => {
  const random = seededRandom(Number(process.env.SCHEMA_SEED ?? 1));
  const cases = Array.from({ length: 200 }, () => {
    const { schema, texts } = randomCase(random, 30);
    const type = fromJsonSchema(schema);
    const fitting = [...new Set(texts)].filter((text) => safeParse(type, text).ok);
    return { schema, inputs: fitting.sort((a, b) => b.length - a.length).slice(0, 6) };
  });
  for (const [index, results] of runGenerated(cases).entries()) {
    const { schema, inputs } = cases[index];
    const part = (json) => (json[0] === "!" ? json : comparable(declaredPart(schema, {}, JSON.parse(json))));
    expect.soft(results.map(part), `${JSON.stringify(schema)} ${inputs.join(" ")}`).toEqual(inputs.map(part));
  }
});

it("reads each schema of an OpenAPI document", () => {
  const inputs = { Animal: ['{"kind":"kitten","lives":9}', '{"kind":"Dog","lives":9}'], PetSize: ["null", '"big"'] };
  const results = runGenerated(
    Object.entries(inputs).map(([name, inputs]) => ({
      schema: PET_STORE,
      inputs,
      more: `\npub const parse = parse${name};\n`,
    })),
  );
  expect(results).toEqual([
    [inputs.Animal[0], "!UnexpectedToken"],
    ["null", "!InvalidEnumTag"],
  ]);
});

describeWithData("SchemaStore", () => {
  it("has its samples read by std.json, with every declared member", () => {
    const { entries, options } = store();
    // With a stride of 1, all of them compile and run in about a minute.
    const stride = Number(process.env.ZIG_STORE_STRIDE ?? 12);
    const cases = entries
      .filter(
        ({ name, valid }, at) => valid.length > 0 && (at % stride === 0 || name === "tsconfig" || name === "eslintrc"),
      )
      .filter(({ name }) => name !== "circleciconfig")
      .map(({ name, schema, valid }) => ({
        name,
        schema,
        options,
        inputs: valid.slice(0, 4).map(({ bytes }) => bytes),
      }));
    for (const [index, results] of runGenerated(cases).entries()) {
      const { name, schema, inputs } = cases[index];
      const part = (json) => (json[0] === "!" ? json : comparable(declaredPart(schema, options, JSON.parse(json))));
      expect.soft(results.map(part), name).toEqual(inputs.map((bytes) => part(String(bytes))));
    }
  });
});

describeWithData("the corpus", () => {
  it("is read by std.json, with types that were inferred from it", () => {
    const files = listData("corpus").map((name) => [readData(`corpus/${name}`).toString()]);
    const records = readData("corpus/amazon_cellphones.ndjson").toString().trim().split("\n");
    const cases = [...files, records].map((samples) => ({ schema: inferSchema(samples), inputs: samples.slice(0, 5) }));
    for (const [index, results] of runGenerated(cases).entries()) {
      expect(results.map(read)).toEqual(cases[index].inputs.map(read));
    }
  });
});

it("builds and runs the example project", () => {
  const example = fileURLToPath(new URL("../../examples/zig-codegen", import.meta.url));
  const output = zig(["build", "run", "--cache-dir", temporaryFolder()], example);
  expect(output).toBe(
    "gateway listens on port 8443\n  /assets: files in ./public\n  /api: proxy to 2 backends\nrefused: TooSmall\n",
  );
});
