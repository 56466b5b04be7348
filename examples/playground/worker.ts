// All parsing happens here, so that a large file or a race never holds up typing.

import { JsonError } from "zigjson";
import { query } from "zigjson/jsonpath";
import type { Fault, Job, News, Request } from "./messages.ts";
import { preview } from "./preview.ts";
import { race } from "./race.ts";
import { type Reading, read } from "./reading.ts";

const MOST_TYPE_CHARACTERS = 100_000;

/** Of the latest input, if it was good. */
let accepted: Omit<Reading, "value"> | undefined;
let inputId = 0;
let raceTimer: ReturnType<typeof setTimeout> | undefined;

function tell(news: News): void {
  postMessage({ ...news, id: inputId });
}

function faultOf(error: unknown): Fault {
  if (!(error instanceof JsonError)) return { message: String(error), frame: "", line: 0, column: 0 };
  return { message: error.message, frame: error.frame(), line: error.line, column: error.column };
}

async function start(job: Job): Promise<void> {
  clearTimeout(raceTimer);
  accepted = undefined;
  try {
    const { value, ...reading } = await read(job, ({ schema, source }) => {
      const shown = source.length > MOST_TYPE_CHARACTERS ? `${source.slice(0, MOST_TYPE_CHARACTERS)}…` : source;
      tell({ kind: "typed", schema, source: shown });
    });
    tell({ kind: "parsed", result: preview(value) });
    accepted = reading;
    raceLater(race(reading.type, job.input, reading.options), 1);
  } catch (error) {
    tell({ kind: "refused", fault: faultOf(error) });
  }
}

/** One round at a time, so that new input gets its turn. */
function raceLater(rounds: ReturnType<typeof race>, round: number): void {
  raceTimer = setTimeout(() => {
    try {
      const { done, value } = rounds.next();
      if (done) return;
      tell({ kind: "raced", round, speeds: value });
      raceLater(rounds, round + 1);
    } catch {
      // JSON.parse cannot take all that zigjson can, such as UTF-16 or comments.
      tell({ kind: "raced", round, speeds: [] });
    }
  });
}

function match({ document, options }: Omit<Reading, "value">, path: string): News {
  try {
    if (path === "") return { kind: "matched", path, count: 0, text: "" };
    const matches = query(document, path, options);
    return { kind: "matched", path, count: matches.length, text: preview(matches) };
  } catch (error) {
    return { kind: "matched", path, count: undefined, text: faultOf(error).message };
  }
}

async function serve({ id, job, path }: Request): Promise<void> {
  if (job !== undefined) {
    inputId = id;
    await start(job);
  }
  if (accepted !== undefined) tell(match(accepted, path));
}

/** Reading several documents is asynchronous, and requests must still be served in order. */
let served = Promise.resolve();

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  served = served.then(() => serve(data));
});
