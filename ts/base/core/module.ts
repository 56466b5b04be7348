// Compiles the module, at first use or ahead of it.

import { WASM_LABEL } from "../generated/wasm.ts";
import { bundledModule } from "./bundled.ts";

// This is declared here, so that the declarations need neither the DOM's types nor Node's.
type WebAssemblyModule = object;
type UrlLike = { readonly href: string };
type ResponseLike = { readonly ok: boolean; arrayBuffer(): Promise<ArrayBuffer> };
type ModuleOrBytes = WebAssemblyModule | ArrayBufferView | ArrayBuffer;
type InitSource = ModuleOrBytes | UrlLike | string | ResponseLike;

let compiled: WebAssembly.Module | undefined;

export function isCompiled(): boolean {
  return compiled !== undefined;
}

export function compiledModule(): WebAssembly.Module {
  if (compiled === undefined) initSync();
  return compiled as WebAssembly.Module;
}

/**
 * Compiles the module now, rather than at first use: the bundled one, or `zigjson/zigjson.wasm` as you provide it.
 *
 * @example
 * initSync(readFileSync("zigjson.wasm"));
 */
export function initSync(source?: ModuleOrBytes): void {
  if (source === undefined && compiled !== undefined) return;
  try {
    const given = source ?? bundledModule();
    adopt(isModule(given) ? given : new WebAssembly.Module(given as BufferSource));
  } catch (error) {
    throw explained(error, source !== undefined);
  }
}

/**
 * Like `initSync`, off the main thread, and also from a URL or a `Response`.
 *
 * @example
 * await init();
 */
export async function init(source?: InitSource | PromiseLike<InitSource>): Promise<void> {
  if (source === undefined && compiled !== undefined) return;
  const downloaded = source === undefined ? undefined : await download(await source);
  try {
    const given = downloaded ?? bundledModule();
    adopt(isModule(given) ? given : await WebAssembly.compile(given as BufferSource));
  } catch (error) {
    throw explained(error, source !== undefined);
  }
}

async function download(source: InitSource): Promise<ModuleOrBytes> {
  if (typeof source === "string" || "href" in source) {
    const files = String(source).startsWith("file:") ? await nodeFiles() : undefined;
    return files === undefined ? download(await fetch(String(source))) : files.readFileSync(new URL(String(source)));
  }
  if (!("arrayBuffer" in source)) return source;
  const response = source as Response;
  if (!response.ok) throw new Error(`zigjson could not fetch its module: the status was ${response.status}`);
  return response.arrayBuffer();
}

/** Node before 20.16 has no `getBuiltinModule`. The name is built at run time, so that no bundler tries to resolve it. */
async function nodeFiles(): Promise<typeof import("node:fs") | undefined> {
  const name = ["node", "fs"].join(":");
  const { process } = globalThis;
  if (process?.versions?.node === undefined) return undefined;
  return process.getBuiltinModule?.("node:fs") ?? import(/* webpackIgnore: true */ /* @vite-ignore */ name);
}

function isModule(source: ModuleOrBytes): boolean {
  return Object.prototype.toString.call(source) === "[object WebAssembly.Module]";
}

function adopt(module: WebAssembly.Module): void {
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "readDocument")) {
    throw new TypeError("it is some other module");
  }
  // A module of another release is refused, since its records may differ. A build straight from Zig has no label.
  for (const label of WebAssembly.Module.customSections(module, "zigjson")) {
    if (String.fromCharCode(...new Uint8Array(label)) !== WASM_LABEL) throw new TypeError("it is of another release");
  }
  compiled = module;
}

/** A module with one function type that returns a vector. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

function explained(cause: unknown, isCallersOwn: boolean): Error {
  return new Error(`zigjson cannot start: ${reasonFor(cause, isCallersOwn)}`, { cause });
}

function reasonFor(cause: unknown, isCallersOwn: boolean): string {
  if (typeof WebAssembly !== "object") {
    return "this runtime has no WebAssembly. Turn it on (--jitless and lockdown modes turn it off), or use JSON.parse here";
  }
  if (!WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    return "this runtime has no WebAssembly SIMD. It needs Node 20, Chrome 115, Firefox 104, Safari 16.4 or later";
  }
  if (isCallersOwn && !/security|CSP|disallowed/i.test(String(cause))) {
    return `what was passed to init is not this version's zigjson/zigjson.wasm (${cause})`;
  }
  return `compiling WebAssembly is forbidden here. Add 'wasm-unsafe-eval' to the script-src of the Content Security Policy, or pass a compiled zigjson/zigjson.wasm to initSync (${cause})`;
}
