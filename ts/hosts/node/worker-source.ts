// The program of a `mapLines` thread. It is text, since a bundler would lose a file, and it uses only public names.

import type { BrokenRule } from "../../base/errors/issue.ts";
import type { ParseOptions } from "../../definitions/options.ts";

export interface WorkerSetup {
  readonly descriptor: number;
  /** For Deno, whose threads do not share descriptors. */
  readonly path: string;
  readonly moduleUrl: string;
  readonly options: ParseOptions;
}

/** The lines that start after an LF at `start - 1` or later, and before `end - 1`. The first task also has line 1. */
export interface Task {
  readonly start: number;
  readonly end: number;
}

/** Something thrown. A copy between threads keeps an error's message and stack, but not its name or its own fields. */
export interface Packed {
  readonly value: unknown;
  readonly fields?: readonly (readonly [name: string, value: Packed | readonly Packed[], isEnumerable: boolean])[];
  /** The `rule` of each issue, which a copy loses too. */
  readonly rules?: readonly (BrokenRule | undefined)[] | undefined;
}

/** `fault` is the JsonError of a bad line, and `origin` the offset in the file from which its own counts. */
export type Reply =
  { readonly results: unknown[] } | { readonly fault: Packed; readonly origin: number } | { readonly thrown: Packed };

/** It runs as a script or as a module, whichever the flags of the process say, so it neither requires nor imports statically. */
export const WORKER_SOURCE = `
// What a thread prints is lost if it is stopped before the main thread has taken it.
function flush() {
  const waiting = [process.stdout, process.stderr].filter((stream) => stream.writableLength > 0);
  return Promise.all(waiting.map((stream) => new Promise((resolve) => stream.write("", resolve))));
}

function copyable(value) {
  try {
    return structuredClone(value);
  } catch {
    return typeof value === "object" ? Object.prototype.toString.call(value) : String(value);
  }
}

function pack(error, outer = []) {
  if (!(error instanceof Error)) return { value: copyable(error) };
  if (outer.includes(error)) return { value: String(error) };
  const within = (value) => pack(value, [...outer, error]);
  const inherited = ["name", "code", "issues"].filter((name) => error[name] !== undefined);
  const fields = [...new Set([...inherited, ...Object.getOwnPropertyNames(error)])].map((name) => [
    name,
    Array.isArray(error[name]) ? error[name].map(within) : within(error[name]),
    Object.prototype.propertyIsEnumerable.call(error, name),
  ]);
  const Kind = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].find((kind) => error instanceof kind);
  return { value: new (Kind ?? Error)(error.message), fields, rules: error.name === "JsonError" ? error.issues?.map(({ rule }) => rule) : undefined };
}

async function main() {
  const { parentPort, workerData: { descriptor: shared, path, moduleUrl, options } } = await import("node:worker_threads");
  const { openSync, readSync } = await import("node:fs");
  const { createRequire } = await import("node:module");
  const { pathToFileURL, fileURLToPath } = await import("node:url");

  const loaded = await import(moduleUrl);
  const { type, where, default: map } = typeof loaded.default?.default === "function" ? loaded.default : loaded;
  if (type === undefined || typeof map !== "function") {
    throw new TypeError('The worker module must export a zigjson type as "type", and a function of a batch as its default');
  }

  // The copy of zigjson that the module itself uses, so that lazy values are of its classes.
  const isFile = moduleUrl.startsWith("file:");
  const require = createRequire(isFile ? moduleUrl : process.cwd() + "/");
  const commonJs = require.resolve("zigjson/stream", { paths: [isFile ? fileURLToPath(new URL(".", moduleUrl)) : ".", "."] });
  const isCommonJs = isFile && fileURLToPath(moduleUrl) in require.cache;
  const { parseLines } = isCommonJs ? require(commonJs) : await import(pathToFileURL(commonJs.replace(/cjs$/, "js")));

  const descriptor = "Deno" in globalThis ? openSync(path, "r") : shared;
  const buffer = Buffer.allocUnsafe(1 << 16);
  const read = (at, end) => buffer.subarray(0, readSync(descriptor, buffer, 0, Math.min(buffer.length, end - at), at));

  function afterLineFeed(from, end) {
    for (let at = from, chunk; (chunk = read(at, end)).length > 0; at += chunk.length) {
      if (chunk.includes(10)) return at + chunk.indexOf(10) + 1;
    }
  }

  function* chunks(first, end) {
    for (let at = first, chunk; (chunk = read(at, end)).length > 0; at += chunk.length) yield chunk;
  }

  async function perform({ start, end }) {
    const results = [];
    const first = start === 0 ? 0 : afterLineFeed(start - 1, end - 1);
    if (first === undefined) return { results };
    const last = end === Infinity ? end : (afterLineFeed(end - 1, Infinity) ?? Infinity);
    let isMapping = false;
    try {
      for await (const batch of parseLines(type, chunks(first, last), { ...options, where }).batches()) {
        isMapping = true;
        results.push(await map(batch));
        isMapping = false;
      }
      return { results };
    } catch (thrown) {
      const isOfLine = !isMapping && thrown?.name === "JsonError" && thrown.line !== 0;
      return isOfLine ? { fault: pack(thrown), origin: first } : { thrown: pack(thrown) };
    }
  }

  // Deno drops a message that nothing listens for. So each task is sent only in answer to a message from here.
  for (let reply = "ready"; ; ) {
    // A lasting listener would keep a thread alive whose promise never settles. Without one it ends, and the call is rejected.
    const task = new Promise((resolve) => parentPort.once("message", resolve));
    try {
      parentPort.postMessage(reply);
    } catch (cause) {
      parentPort.postMessage({ thrown: pack(new TypeError("What the worker module gave cannot leave its thread: " + cause.message)) });
    }
    reply = await perform(await task);
    await flush();
  }
}

main().catch((error) => flush().then(() => process.nextTick(() => { throw error; })));
`;
