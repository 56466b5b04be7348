import type { JsonError } from "../../base/errors/json-error.ts";
import type { Surroundings } from "../tokens/faults.ts";

/** Knows where the records of one kind of stream are. */
export interface Format extends Surroundings {
  /** The `Layout` of the records at hand, or `undefined` if they must be read one at a time. */
  readonly layout: number | undefined;
  /** Whether there will be no more records, and all else has been checked. */
  readonly isDone: boolean;
  /** Moves to the start of the next record. Returns false if there is none, or none yet. */
  seek(): boolean;
  /** The length of that record, or `undefined` if it needs more input. A length over `limit` may be inexact. */
  frame(limit: number): number | undefined;
  /** Gives the text for a run if the core cannot read the window as it is. Each record keeps its offset from `start`. */
  runText?(): Uint8Array | undefined;
  /** Finds a fault that the record's own bytes do not show, such as a possibly truncated number. */
  check?(length: number): JsonError | undefined;
  /** Moves past good records. `isLineForLine` says that they were read as lines, with no blank one between them. */
  pass(count: number, length: number, isLineForLine?: boolean): void;
  /** Moves past a bad record, if it is certain where the next one starts. */
  recover(error: JsonError, length: number): boolean;
  /** Returns a hint if the error suggests that the stream has another format. */
  advise?(error: JsonError, length: number): string | undefined;
}

const MALFORMED: readonly string[] = [
  "SyntaxError",
  "UnexpectedEndOfInput",
  "TrailingData",
  "InvalidUtf8",
  "TooDeep",
  "ValueTooLong",
  "InputTooLarge",
  "OutOfMemory",
];

/** Whether the record is well-formed to its end, and only fails to match the type. */
export function isMismatch({ code }: JsonError): boolean {
  return !MALFORMED.includes(code);
}
