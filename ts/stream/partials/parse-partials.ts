import { inputTooLarge } from "../../base/core/load-text.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import { settingsOf } from "../../definitions/settings.ts";
import type { Type } from "../../definitions/type.ts";
import type { Unfinished } from "../../definitions/unnamed.ts";
import { planFor } from "../../read/plan/plan.ts";
import { Intake } from "../input/intake.ts";
import { type BatchReader, Pump } from "../input/pump.ts";
import { openerFor, type Source } from "../input/source.ts";
import type { Batch } from "../records/batches.ts";
import { checkStreamOptions, type StreamOptions } from "../records/parse-records.ts";
import { recordStream } from "../records/record-stream.ts";
import { Assembler, type Growing } from "./assembler.ts";
import { NOTHING } from "./containers.ts";
import { EmbeddedAssembler } from "./embedded.ts";

/**
 * Reads one document while it arrives, and gives its value so far after each chunk. Finished parts are checked, and
 * shared between the snapshots, which never change. The last one is the whole value, as `parse` gives it. While an
 * object of hundreds of keys or an array of thousands of elements is open, there are fewer snapshots.
 *
 * @example
 * for await (const recipe of parsePartials(Recipe, textChunks)) render(recipe.title, recipe.steps ?? []);
 */
export function parsePartials<T>(
  type: Type<T>,
  source: Source,
  options: Omit<StreamOptions, "onError" | "where"> = {},
): AsyncIterableIterator<Unfinished<T>> {
  const settings = settingsOf(options, ["onProgress", "signal"]);
  checkStreamOptions(options);
  const plan = planFor(definitionOf(type), settings.aliases);
  const intake = new Intake(settings);
  const assembler = settings.isEmbedded
    ? new EmbeddedAssembler(plan, intake.window, settings)
    : new Assembler(plan.node, intake.window, settings);
  const reader = new Snapshots(intake, assembler, settings.maxInputBytes);
  return recordStream(new Pump(openerFor(source), intake, reader, options), false)[Symbol.asyncIterator]() as never;
}

/** A snapshot copies the open arrays and objects. Its budget in keys is a fixed part, plus a part for each new byte. */
const FREE_WIDTH = 256;
const WIDTH_PER_BYTE = 1;

/** Gives a batch of one snapshot for each chunk, and one more if the end of the input adds something. */
class Snapshots implements BatchReader {
  readonly #intake: Intake;
  readonly #assembler: Growing;
  readonly #maxBytes: number;
  #bytesShown = 0;
  #bytesTaken = 0;
  #latest: unknown = NOTHING;

  constructor(intake: Intake, assembler: Growing, maxBytes: number) {
    this.#intake = intake;
    this.#assembler = assembler;
    this.#maxBytes = maxBytes;
  }

  get isDone(): boolean {
    return this.#assembler.isDone;
  }

  read(): Batch | undefined {
    const intake = this.#intake;
    if (intake.bytesRead === this.#bytesTaken && !intake.window.isEnded) return undefined;
    do {
      if (intake.bytesRead > this.#maxBytes) throw inputTooLarge(this.#maxBytes);
      this.#assembler.advance();
    } while (!this.isDone && intake.advance());
    this.#bytesTaken = intake.bytesRead;
    const affordable = FREE_WIDTH + WIDTH_PER_BYTE * (intake.bytesRead - this.#bytesShown);
    if (this.#assembler.width > affordable) return undefined;
    const snapshot = this.#assembler.snapshot();
    const isDue = intake.bytesRead > this.#bytesShown || !Object.is(snapshot, this.#latest);
    this.#bytesShown = intake.bytesRead;
    this.#latest = snapshot;
    return isDue && snapshot !== NOTHING ? [snapshot] : undefined;
  }

  close(): void {}
}
