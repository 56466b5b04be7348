import { invalidOption } from "../../base/option-checks.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import { settingsOf, switchOf } from "../../definitions/settings.ts";
import type { Type } from "../../definitions/type.ts";
import { planFor } from "../../read/plan/plan.ts";
import { type EventOptions, Events } from "../formats/events.ts";
import { Intake } from "../input/intake.ts";
import { type BatchReader, Pump } from "../input/pump.ts";
import { openerFor, type Source } from "../input/source.ts";
import { arrayBatches, type Batch } from "./batches.ts";
import { checkStreamOptions, refuseEmbedded, STREAM_OPTION_NAMES, type StreamOptions } from "./parse-records.ts";
import { RecordReader } from "./record-reader.ts";
import { type RecordStream, recordStream } from "./record-stream.ts";

/**
 * Reads server-sent events, and parses the data of each. `event` is `"message"` where the server names none, and `id`
 * is the latest that it has sent, or `""`.
 *
 * @example
 * for await (const { data } of parseEvents(Delta, await fetch(url), { until: "[DONE]", checkEnd: true })) console.log(data.text);
 */
export function parseEvents<T>(
  type: Type<T>,
  source: Source,
  options: Omit<StreamOptions, "where"> & EventOptions = {},
): RecordStream<{ event: string; id: string; data: T }> {
  const settings = settingsOf(options, [...STREAM_OPTION_NAMES, "until", "events", "checkEnd"]);
  checkStreamOptions(options);
  refuseEmbedded(settings);
  switchOf("checkEnd", options.checkEnd, 1);
  const { until, events, onError } = options;
  if (until !== undefined && typeof until !== "string") throw invalidOption("until", "a string");
  if (events !== undefined && !(Array.isArray(events) && events.every((name) => typeof name === "string"))) {
    throw invalidOption("events", "an array of names");
  }
  const builder = arrayBatches(planFor(definitionOf(type), settings.aliases));
  const intake = new Intake({ ...settings, encoding: settings.encoding ?? "utf-8" });
  const format = new Events(intake.window, settings, options);
  const reader = new EventReader(format, new RecordReader(format, builder, { onError, keepsLazyValues: false }));
  return recordStream(new Pump(openerFor(source), intake, reader, options), false) as never;
}

/** Puts each value in its event. */
class EventReader implements BatchReader {
  readonly #events: Events;
  readonly #values: BatchReader;

  constructor(events: Events, values: BatchReader) {
    this.#events = events;
    this.#values = values;
  }

  get isDone(): boolean {
    return this.#values.isDone;
  }

  read(): Batch | undefined {
    const batch = this.#values.read() as unknown[] | undefined;
    if (batch === undefined) return undefined;
    const { found, passed } = this.#events;
    return batch.map((data, index) => {
      const { event, id } = found[passed - batch.length + index];
      return { event, id, data };
    });
  }

  close(): void {
    this.#values.close();
  }
}
