import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import binaryen from "binaryen";
import { beforeAll, expect, it, vi } from "vitest";
import { labelled } from "../../scripts/build/label.ts";
import { chooseZig } from "../../scripts/build/zig.ts";
import { WASM_LABEL } from "../../ts/base/generated/wasm.ts";

const PREFIX = "zig-out/named";

beforeAll(() => {
  const { binary, env } = chooseZig();
  const { status, stderr } = spawnSync(binary, ["build", "-Dnames", "--prefix", PREFIX], { env, encoding: "utf8" });
  expect(status, stderr).toBe(0);
});

/** The package over a module in which the function `name` has another body. */
async function packageWith(name, makeBody) {
  const module = binaryen.readBinary(readFileSync(`${PREFIX}/bin/zigjson.wasm`));
  module.setFeatures(binaryen.Features.All);
  const functions = Array.from({ length: module.getNumFunctions() }, (_, index) => module.getFunctionByIndex(index));
  const found = functions.find((each) => binaryen.getFunctionInfo(each).name === name);
  expect(found, `the module holds ${name}`).toBeDefined();
  binaryen.Function.setBody(found, makeBody(module));
  const wasm = labelled(module.emitBinary(), WASM_LABEL);
  vi.resetModules();
  vi.doMock("../../ts/base/core/bundled.ts", () => ({ bundledModule: () => wasm }));
  return { ...(await import("zigjson")), ...(await import("zigjson/stream")) };
}

it("reads tokens, partial values and faults through std.json's scanner, and good documents without it", async () => {
  const { parse, parsePartial, Scanner, t } = await packageWith("json.Scanner.next", (module) => module.unreachable());
  expect(parse(t.any, "[1]")).toEqual([1]);
  const scanner = new Scanner();
  scanner.feedInput("[1]");
  const hook = t.fromTokens({ parse: (tokens) => tokens.next() });
  for (const read of [
    () => scanner.next(),
    () => parse(hook, "1"),
    () => parsePartial("[1,"),
    () => parse(t.any, "[1,]"),
  ]) {
    expect(() => read()).toThrow(/unreachable/);
  }
});
