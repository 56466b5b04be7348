import { closeSync, fstatSync, openSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import type { JsonError } from "../../base/errors/json-error.ts";
import { invalidOption } from "../../base/option-checks.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import { settingsOf } from "../../definitions/settings.ts";
import { Intake } from "../../stream/input/intake.ts";
import { isReadAsIs, readInto } from "./files.ts";
import { remade, unpack } from "./thrown.ts";
import { type Reply, type Task, WORKER_SOURCE, type WorkerSetup } from "./worker-source.ts";

/**
 * The options of `mapLines`. The parse options are copied to each thread.
 *
 * @example
 * await mapLines(path, workerUrl, { threads: 4, ignoreUnknownFields: true });
 */
export interface MapLinesOptions extends ParseOptions {
  /** Default: as many as the machine runs at once. */
  readonly threads?: number | undefined;
  /** Stops the threads, and rejects the call with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/** Large enough that messages cost nothing, and small enough that the threads finish together. */
const TASK_BYTES = 4 << 20;

/**
 * Reads an NDJSON file on several threads. The worker module exports `type`, perhaps `where`, and by default a function
 * of a batch of records. Resolves to what that function returned for each batch, in the order of the file.
 *
 * @example
 * const sums = await mapLines<number>("orders.ndjson", new URL("./sum-orders.js", import.meta.url), { threads: 4 });
 */
export async function mapLines<Result = unknown>(
  path: string | URL,
  workerModuleUrl: string | URL,
  options: MapLinesOptions = {},
): Promise<Result[]> {
  if ((options as { where?: unknown } | null)?.where !== undefined) {
    throw invalidOption("where", "exported by the worker module, since a type cannot be sent to a thread");
  }
  settingsOf(options, ["threads", "signal"]);
  const { threads = availableParallelism(), signal, ...parseOptions } = options;
  if (!Number.isInteger(threads) || threads < 1) throw invalidOption("threads", "a whole number, 1 or more");
  signal?.throwIfAborted();
  const descriptor = openSync(path, "r");
  try {
    const tasks = tasksFor(descriptor, parseOptions);
    // Only the start of a file tells its encoding.
    const known = tasks.length > 1 ? { ...parseOptions, encoding: "utf-8" } : parseOptions;
    const fullPath = typeof path === "string" ? resolve(path) : fileURLToPath(path);
    const setup = { descriptor, path: fullPath, moduleUrl: urlOf(workerModuleUrl), options: known };
    const replies = await runTasks(tasks, setup, Math.min(threads, tasks.length), signal);
    return replies.flatMap((reply) => {
      if ("results" in reply) return reply.results as Result[];
      throw "fault" in reply ? errorFor(unpack(reply.fault) as JsonError, reply.origin, setup) : unpack(reply.thrown);
    });
  } finally {
    closeSync(descriptor);
  }
}

function urlOf(module: string | URL): string {
  const isUrl = typeof module !== "string" || /^(file|data):/.test(module);
  return isUrl ? String(module) : pathToFileURL(resolve(module)).href;
}

function tasksFor(descriptor: number, options: ParseOptions): Task[] {
  const stats = fstatSync(descriptor);
  if (!stats.isFile()) throw new TypeError("mapLines needs a regular file: read anything else with parseLines");
  // In another encoding, or among comments, an LF byte need not be the end of a record.
  const count =
    isReadAsIs(descriptor, settingsOf(options)) && !options.jsonc ? Math.max(1, Math.ceil(stats.size / TASK_BYTES)) : 1;
  return Array.from({ length: count }, (_, index) => ({
    start: index * TASK_BYTES,
    end: index + 1 < count ? (index + 1) * TASK_BYTES : Number.POSITIVE_INFINITY,
  }));
}

/** Resolves to the replies in order, up to the first that is a failure. No thread outlives it. */
async function runTasks(
  tasks: readonly Task[],
  setup: WorkerSetup,
  threads: number,
  signal?: AbortSignal,
): Promise<Reply[]> {
  const workers: Worker[] = [];
  let onAbort = (): void => {};
  try {
    return await new Promise((finish, reject) => {
      onAbort = () => reject(signal?.reason);
      signal?.addEventListener("abort", onAbort);
      const schedule = new Schedule(tasks, finish);
      while (workers.length < threads) {
        const worker = new Worker(WORKER_SOURCE, { eval: true, workerData: setup });
        workers.push(worker);
        worker.on("error", reject).on("messageerror", reject);
        worker.on("exit", (code) =>
          reject(new Error(`A worker of mapLines ended before its work was done, with code ${code}`)),
        );
        worker.once("message", () => schedule.employ(worker));
      }
    });
  } finally {
    signal?.removeEventListener("abort", onAbort);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** Hands out tasks in order. After a failure it waits for the earlier ones, so that the first in the file is reported. */
class Schedule {
  readonly #tasks: readonly Task[];
  readonly #finish: (replies: Reply[]) => void;
  readonly #replies: Reply[] = [];
  #started = 0;
  #answered = 0;
  #wanted: number;

  constructor(tasks: readonly Task[], finish: (replies: Reply[]) => void) {
    this.#tasks = tasks;
    this.#finish = finish;
    this.#wanted = tasks.length;
  }

  employ(worker: Worker): void {
    if (this.#started >= this.#wanted) return;
    const index = this.#started++;
    worker.once("message", (reply: Reply) => {
      this.#replies[index] = reply;
      if (!("results" in reply)) this.#wanted = Math.min(this.#wanted, index + 1);
      while (this.#replies[this.#answered] !== undefined) this.#answered++;
      if (this.#answered >= this.#wanted) this.#finish(this.#replies.slice(0, this.#wanted));
      else this.employ(worker);
    });
    worker.postMessage(this.#tasks[index]);
  }
}

/** This is enough text for the excerpt in an error. */
const SHOWN_BYTES = 256;

/** A thread does not know how many lines come before its task, so they are counted now. */
function errorFor(fault: JsonError, origin: number, { descriptor, options }: WorkerSetup): JsonError {
  const offset = origin + fault.offset;
  const intake = new Intake(settingsOf(options));
  const { window } = intake;
  const buffer = new Uint8Array(1 << 16);
  for (
    let position = 0, count = 1;
    count > 0 && window.offset + window.available < offset + SHOWN_BYTES;
    position += count
  ) {
    count = readInto(descriptor, buffer, position);
    intake.take(buffer.subarray(0, count));
    if (window.offset === 0 && offset >= 3 && String(window.ahead(3)) === "239,187,191") window.skipMark();
    window.start += Math.min(window.available, offset - window.offset);
  }
  return remade(fault, window.placeAt(0, SHOWN_BYTES));
}
