// All parsing happens here, so that a large file or a race never holds up typing.

import { JsonError, parse } from "zigjson";
import { query } from "zigjson/jsonpath";
import { type Inferred, inferType } from "./inferred.ts";
import type { Fault, News, Request } from "./messages.ts";
import { preview } from "./preview.ts";
import { race } from "./race.ts";

const MOST_TYPE_CHARACTERS = 100_000;

let inferred: Inferred | undefined;
/** The latest input, if it was good. */
let accepted: string | Uint8Array | undefined;
let inputId = 0;
let raceTimer: ReturnType<typeof setTimeout> | undefined;

function tell(news: News): void {
  postMessage({ ...news, id: inputId });
}

function faultOf(error: unknown): Fault {
  if (!(error instanceof JsonError)) return { message: String(error), frame: "", line: 0, column: 0 };
  return { message: error.message, frame: error.frame(), line: error.line, column: error.column };
}

function read(input: string | Uint8Array, keepsType: boolean): void {
  clearTimeout(raceTimer);
  accepted = undefined;
  try {
    if (inferred === undefined || !keepsType) inferred = inferType(input);
    const { type, source } = inferred;
    const shown = source.length > MOST_TYPE_CHARACTERS ? `${source.slice(0, MOST_TYPE_CHARACTERS)}…` : source;
    tell({ kind: "parsed", type: shown, result: preview(parse(type, input)) });
    accepted = input;
    raceLater(race(type, input), 1);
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
      // JSON.parse cannot take all that zigjson can, such as UTF-16.
      tell({ kind: "raced", round, speeds: [] });
    }
  });
}

function match(input: string | Uint8Array, path: string): News {
  try {
    if (path === "") return { kind: "matched", count: 0, text: "" };
    const matches = query(input, path);
    return { kind: "matched", count: matches.length, text: preview(matches) };
  } catch (error) {
    return { kind: "matched", count: undefined, text: faultOf(error).message };
  }
}

addEventListener("message", ({ data: { id, input, keepsType, path } }: MessageEvent<Request>) => {
  if (input !== undefined) {
    inputId = id;
    read(input, keepsType);
  }
  if (accepted !== undefined) tell(match(accepted, path));
});
