import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileFailure } from "./failure.ts";

const MAX_HELD_LENGTH = 16 << 20;

/** Gathers texts from a stream for a reader that cannot wait. What does not fit in a little memory goes to disk. */
export class Spool implements Iterable<string> {
  count = 0;
  #held: string[] = [];
  #heldLength = 0;
  #descriptor: number | undefined;
  /** The size of each list of texts in the file. */
  readonly #sizes: number[] = [];

  add(text: string): void {
    if (this.#heldLength > MAX_HELD_LENGTH) this.#spill();
    this.#held.push(text);
    this.#heldLength += text.length;
    this.count++;
  }

  #spill(): void {
    const bytes = Buffer.from(JSON.stringify(this.#held));
    try {
      this.#descriptor ??= openNameless();
      writeFileSync(this.#descriptor, bytes);
    } catch (error) {
      throw fileFailure(error, "write", tmpdir());
    }
    this.#sizes.push(bytes.length);
    this.#held = [];
    this.#heldLength = 0;
  }

  *[Symbol.iterator](): Iterator<string> {
    let position = 0;
    for (const size of this.#sizes) {
      const bytes = Buffer.alloc(size);
      position += readSync(this.#descriptor as number, bytes, 0, size, position);
      yield* JSON.parse(bytes.toString());
    }
    yield* this.#held;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }
}

/** A file without a name is gone when the process ends, however it ends. */
export function openNameless(): number {
  const path = join(tmpdir(), `zigjson-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  rmSync(path);
  return descriptor;
}
