import { inputTooLarge } from "../../base/core/load-text.ts";
import { settingsOf } from "../../definitions/settings.ts";
import { definitionOf, type Type } from "../../definitions/type.ts";
import type { Unfinished } from "../../definitions/unnamed.ts";
import { planFor } from "../../read/plan/plan.ts";
import { Intake } from "../input/intake.ts";
import { type BatchReader, Pump } from "../input/pump.ts";
import { openerFor, type Source } from "../input/source.ts";
import type { Batch } from "../records/batches.ts";
import { checkStreamOptions, type StreamOptions } from "../records/parse-records.ts";
import { recordStream } from "../records/record-stream.ts";
import { Assembler } from "./assembler.ts";
import { NOTHING } from "./containers.ts";

/**
 * Reads one document while it arrives, and gives its value so far after each chunk. Finished parts are checked, and
 * shared between the snapshots, which never change. The last one is the whole value, as `parse` gives it.
 *
 * @example
 * for await (const recipe of parsePartials(Recipe, textChunks)) render(recipe.title, recipe.steps ?? []);
 */
export function parsePartials<T>(
  type: Type<T>,
  source: Source,
  options: Omit<StreamOptions, "onError"> = {},
): AsyncIterableIterator<Unfinished<T>> {
  const settings = settingsOf(options, ["onProgress", "signal"]);
  checkStreamOptions(options);
  const { node } = planFor(definitionOf(type), settings.aliases);
  const intake = new Intake(settings);
  const reader = new Snapshots(intake, new Assembler(node, intake.window, settings), settings.maxInputBytes);
  return recordStream(new Pump(openerFor(source), intake, reader, options), false)[Symbol.asyncIterator]() as never;
}

/** Gives a batch of one snapshot for each chunk, and one more if the end of the input adds something. */
class Snapshots implements BatchReader {
  readonly #intake: Intake;
  readonly #assembler: Assembler;
  readonly #maxBytes: number;
  #bytesShown = 0;
  #latest: unknown = NOTHING;

  constructor(intake: Intake, assembler: Assembler, maxBytes: number) {
    this.#intake = intake;
    this.#assembler = assembler;
    this.#maxBytes = maxBytes;
  }

  get isDone(): boolean {
    return this.#assembler.isDone;
  }

  read(): Batch | undefined {
    const intake = this.#intake;
    if (intake.bytesRead === this.#bytesShown && !intake.window.isEnded) return undefined;
    do {
      if (intake.bytesRead > this.#maxBytes) throw inputTooLarge(this.#maxBytes);
      this.#assembler.advance();
    } while (!this.isDone && intake.advance());
    const snapshot = this.#assembler.snapshot();
    const isDue = intake.bytesRead > this.#bytesShown || !Object.is(snapshot, this.#latest);
    this.#bytesShown = intake.bytesRead;
    this.#latest = snapshot;
    return isDue && snapshot !== NOTHING ? [snapshot] : undefined;
  }

  close(): void {}
}
