// Writes to standard output, or replaces a file in one step once all of its text is known to be good.

import { randomUUID } from "node:crypto";
import { constants, fstatSync, rmSync, writeFileSync } from "node:fs";
import { access, type FileHandle, open, realpath, rename, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { PassThrough } from "node:stream";
import { createGzip } from "node:zlib";
import { codeOf, fileFailure } from "./failure.ts";
import { highlight } from "./highlight.ts";
import { harmless, hideProgress } from "./terminal.ts";

export interface OutputFlags {
  readonly output?: string | undefined;
}

/** Only JSON is coloured. */
export type Write = (text: string, kind: "json" | "text") => Promise<void>;

/** The reader has closed the pipe, as `head` does. That is not an error. */
export class ClosedPipe extends Error {}

function writeFailure(error: unknown, file: string): unknown {
  return codeOf(error) === "EPIPE" ? new ClosedPipe() : fileFailure(error, "write", file);
}

const writeStdout: Write = (text, kind) => {
  let shown = text;
  if (process.stdout.isTTY) {
    hideProgress();
    shown = kind === "json" ? highlight(harmless(text)) : harmless(text);
  }
  return new Promise((resolve, reject) => {
    process.stdout.write(shown, (error) => (error ? reject(writeFailure(error, "<stdout>")) : resolve()));
  });
};

/** Writes to standard output that is a file. Node's own stream ignores a write that a full disk has truncated. */
const writeRedirected: Write = async (text) => {
  try {
    writeFileSync(process.stdout.fd, text);
  } catch (error) {
    throw writeFailure(error, "<stdout>");
  }
};

export function withOutput({ output }: OutputFlags, produce: (write: Write) => Promise<void>): Promise<void> {
  if (output !== undefined && output !== "-") return writeFile(output, /\.gz$/i.test(output), produce);
  return produce(fstatSync(process.stdout.fd).isFile() ? writeRedirected : writeStdout);
}

export function writeFile(file: string, isGzip: boolean, produce: (write: Write) => Promise<void>): Promise<void> {
  const fail = (error: unknown): never => {
    throw writeFailure(error, file);
  };
  return replace(file, async (handle) => {
    const stage = isGzip ? createGzip() : new PassThrough();
    const drained = (async () => {
      for await (const chunk of stage) await handle.writeFile(chunk);
    })().catch(fail);
    // Once the file has failed, the stage takes no more, and a write gives the file's error.
    const write: Write = (text) =>
      new Promise((resolve) => stage.write(text, (error) => resolve(error ? drained : undefined)));
    const produced = produce(write).finally(() => stage.end());
    await Promise.all([produced, drained]);
  }).catch(fail);
}

async function replace(file: string, fill: (handle: FileHandle) => Promise<void>): Promise<void> {
  const old = await stat(file).catch((error) => (codeOf(error) === "ENOENT" ? undefined : Promise.reject(error)));
  // A device or a pipe must be written to, and never replaced.
  if (old !== undefined && !old.isFile()) return withHandle(await open(file, "w"), fill);
  if (old !== undefined) await access(file, constants.W_OK);
  const target = old === undefined ? file : await realpath(file);
  const temporary = join(dirname(target), `.zigjson-${randomUUID()}.tmp`);
  await removingAfter(temporary, async () => {
    await withHandle(await open(temporary, "wx", old === undefined ? 0o666 : 0o600), async (handle) => {
      await fill(handle);
      if (old !== undefined) {
        // Only a privileged user may give a file away. For any other, it becomes their own.
        await handle.chown(old.uid, old.gid).catch(() => {});
        await handle.chmod(old.mode);
      }
      await handle.sync();
    });
    await rename(temporary, target);
  });
}

async function withHandle(handle: FileHandle, use: (handle: FileHandle) => Promise<void>): Promise<void> {
  try {
    await use(handle);
  } finally {
    await handle.close();
  }
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Removes `path` when `work` ends, or is interrupted. */
async function removingAfter(path: string, work: () => Promise<void>): Promise<void> {
  function cleanUp(signal?: NodeJS.Signals): void {
    for (const each of SIGNALS) process.off(each, cleanUp);
    rmSync(path, { force: true });
    if (signal !== undefined) process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, cleanUp);
  try {
    await work();
  } finally {
    cleanUp();
  }
}
