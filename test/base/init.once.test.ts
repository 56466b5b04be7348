import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished, vi } from "vitest";
import { WASM_PATH } from "../../scripts/build/core.ts";
import { labelled } from "../../scripts/build/label.ts";
import { serve } from "../../scripts/runtimes/file-server.ts";

const wasm = labelled(readFileSync(WASM_PATH));

/** A copy of the package that has not started, and has no module of its own to fall back on. */
async function unstarted() {
  vi.resetModules();
  vi.doMock("../../ts/base/core/bundled.ts", () => ({ bundledModule: () => new Uint8Array() }));
  return import("zigjson");
}

async function urlOf(status, body) {
  const server = await serve((_, response) => response.writeHead(status).end(body));
  onTestFinished(server.close);
  return server.url;
}

it.each([
  ["bytes", () => wasm],
  ["an ArrayBuffer", () => new Uint8Array(wasm).buffer],
  ["a module", () => new WebAssembly.Module(wasm)],
  ["a Response", () => new Response(wasm)],
  ["the promise of a URL", () => urlOf(200, wasm)],
  ["a file URL", () => pathToFileURL(WASM_PATH)],
])("starts from %s", async (_, source) => {
  const { init, parse, t } = await unstarted();
  await init(source());
  expect(parse(t.u64, "9007199254740993")).toBe(9007199254740993n);
});

it.each([
  ["an error page", Buffer.from("<!DOCTYPE html>"), /not this version's zigjson\/zigjson\.wasm/],
  ["some other module", Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0), /some other module/],
  ["another release", labelled(readFileSync(WASM_PATH), "0000000000000000"), /of another release/],
])("refuses %s, and can start afterwards", async (_, bytes, message) => {
  const { init, initSync, validate } = await unstarted();
  expect(() => initSync(bytes)).toThrow(message);
  await expect(init(bytes)).rejects.toThrow(message);
  initSync(wasm);
  expect(validate("[]")).toBe(true);
});

it("starts from a file URL on a Node that has no getBuiltinModule", async () => {
  const { init, validate } = await unstarted();
  const { getBuiltinModule } = process;
  onTestFinished(() => void Object.assign(process, { getBuiltinModule }));
  Object.assign(process, { getBuiltinModule: undefined });
  await init(pathToFileURL(WASM_PATH));
  expect(validate("[]")).toBe(true);
});

it("names the status of a failed download", async () => {
  await expect((await unstarted()).init(await urlOf(404, ""))).rejects.toThrow(/status was 404/);
});
