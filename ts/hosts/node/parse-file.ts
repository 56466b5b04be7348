import { closeSync, fstatSync, openSync } from "node:fs";
import { DeferredText, inputTooLarge, type Text } from "../../base/core/load-text.ts";
import { JsonError } from "../../base/errors/json-error.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import { type Settings, settingsOf } from "../../definitions/settings.ts";
import type { Type } from "../../definitions/type.ts";
import { textOf } from "../../read/input/text-of.ts";
import { type Plan, planFor } from "../../read/plan/plan.ts";
import { Reading } from "../../read/reading.ts";
import { isReadAsIs, readInto } from "./files.ts";

/**
 * Like `parse`, for a file. It is read straight into linear memory, so it may be longer than any string can be.
 * The call is synchronous.
 *
 * @example
 * const config = parseFile(Config, "tsconfig.json", { jsonc: true, ignoreUnknownFields: true });
 */
export function parseFile<T>(type: Type<T>, path: string | URL, options?: ParseOptions): T {
  const settings = settingsOf(options);
  const plan = planFor(definitionOf(type), settings.aliases);
  const descriptor = openSync(path, "r");
  try {
    return new Reading(settings).read(plan, textOfFile(descriptor, settings, plan)) as T;
  } finally {
    closeSync(descriptor);
  }
}

function textOfFile(descriptor: number, settings: Readonly<Settings>, plan: Plan): Text {
  const stats = fstatSync(descriptor);
  // A pipe has no size, and a file that the kernel makes up claims to be empty.
  const hasSize = stats.isFile() && stats.size > 0;
  if (hasSize && stats.size > settings.maxInputBytes) throw inputTooLarge(settings.maxInputBytes);
  if (hasSize && isReadAsIs(descriptor, settings)) return new FileText(descriptor, stats.size);
  return textOf(readToEnd(descriptor, settings.maxInputBytes), settings, plan);
}

const CHUNK_BYTES = 1 << 16;

function readToEnd(descriptor: number, limit: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (let total = 0; total <= limit; total += CHUNK_BYTES) {
    const chunk = new Uint8Array(CHUNK_BYTES);
    const count = readInto(descriptor, chunk, null);
    chunks.push(chunk.subarray(0, count));
    if (count < CHUNK_BYTES) return Buffer.concat(chunks);
  }
  throw inputTooLarge(limit);
}

class FileText extends DeferredText {
  readonly length: number;
  readonly mayHoldSurrogates = false;
  readonly #descriptor: number;

  constructor(descriptor: number, length: number) {
    super();
    this.#descriptor = descriptor;
    this.length = length;
  }

  copyTo(target: Uint8Array): void {
    if (readInto(this.#descriptor, target, 0) === this.length) return;
    throw new JsonError("UnexpectedEndOfInput", "the file became shorter while it was being read");
  }
}
