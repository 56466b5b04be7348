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
  /** The length of that record, or `undefined` if it needs more input, or more than `limit`. */
  frame(limit: number): number | undefined;
  /** The text for a run, where the core cannot take the window as it is. Each record keeps its distance from `start`. */
  runText?(): Uint8Array | undefined;
  /** What is wrong with the record that its own bytes do not show. */
  check?(length: number): JsonError | undefined;
  /** Moves past good records. `isLineForLine` says that they were read as lines, with no blank one between them. */
  pass(count: number, length: number, isLineForLine?: boolean): void;
  /** Moves past a bad record, if it is certain where the next one starts. */
  recover(error: JsonError, length: number): boolean;
  /** What the stream probably is, if that explains the error. */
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

/** Whether the record was checked to its end, and only the type is at odds with it. */
export function isMismatch({ code }: JsonError): boolean {
  return !MALFORMED.includes(code);
}
