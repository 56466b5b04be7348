// Makes errors with their position in a stream. Each uses only bytes that are certain to have arrived, so that it does
// not depend on how the stream was split into chunks.

import { isDelimiter } from "../../base/ascii.ts";
import { bytesRead, latestFault, locate, readDocument } from "../../base/core/decode.ts";
import type { Engine } from "../../base/core/engine.ts";
import { loadText } from "../../base/core/load-text.ts";
import { amended, errorOf, factsOfError, JsonError, type Place, withRule } from "../../base/errors/json-error.ts";
import { Code, Expected, Flags } from "../../base/generated/abi.ts";
import type { Settings } from "../../definitions/settings.ts";
import type { Steps } from "../../lazy/path.ts";
import { errorForFault } from "../../read/explain/explain.ts";
import { excerpt } from "../../read/explain/place.ts";
import type { Site } from "../../read/explain/site.ts";
import { explainEnd, explainSyntax, explainTrailing } from "../../read/explain/syntax.ts";
import { linkerOf, type Root } from "../../read/linker.ts";
import type { TextWindow } from "../input/window.ts";

/** Where in a stream the value at the start of the window is. */
export interface Surroundings {
  readonly window: TextWindow;
  readonly settings: Readonly<Settings>;
  /** One step for each array or object that is open. */
  readonly steps: Steps;
  /** The `Expected` after the value. For a line, which is a whole document, `undefined`. */
  readonly follower: number | undefined;
  /** Set for a value that comes in several parts, with other text between them. */
  readonly joined?: Joined | undefined;
}

export interface Joined {
  readonly text: Uint8Array;
  /** Converts an offset in `text` to a distance from the start of the window. */
  distanceOf(offset: number): number;
}

/** `error` is about the next `length` bytes, read as a document. Returns the same error about the stream. */
export function relocated(error: JsonError, { window, steps, joined }: Surroundings, length: number): JsonError {
  const { path = [], place, ...facts } = factsOfError(error);
  const placeOf = (offset: number): Place => window.placeAt(joined?.distanceOf(offset) ?? offset, length);
  // If the text is in one stretch, the later issues shift by as much as the first.
  const listed = facts.listed?.map((issue) => {
    if (joined === undefined) return issue;
    const { offset, line, column } = placeOf(issue.offset);
    return withRule({ ...issue, offset, line, column }, issue.rule);
  });
  return amended(error, { path: [...steps, ...path], place: placeOf(place?.offset ?? 0), listed });
}

/** The error for the bytes from `distance` to `shown`, or for the end of the stream if there are none. */
export function unexpected(
  window: TextWindow,
  path: Steps,
  expected: number,
  distance: number,
  shown: number,
): JsonError {
  const behind = window.behind(distance);
  const site: Site = {
    place: window.placeAt(distance, shown),
    path,
    expected,
    key: undefined,
    byte: undefined,
    before: excerpt(behind, 0, behind.length).replace(/^\ufeff/, ""),
    after: excerpt(window.ahead(shown), distance, shown),
  };
  const explain = site.after === "" ? explainEnd : expected === Expected.end ? explainTrailing : explainSyntax;
  return errorOf({ ...explain(site), path: [...path] }, site.place);
}

/** The length limit of a record, which counts both as one value and as one document in memory. */
export function recordLimit({ maxValueLen, maxInputBytes }: Readonly<Settings>): number {
  return Math.min(maxValueLen, maxInputBytes);
}

export function tooLong({ window, settings, steps }: Surroundings, what: "record" | "value"): JsonError {
  const isInput = what === "record" && settings.maxInputBytes < settings.maxValueLen;
  const option = isInput ? "maxInputBytes" : "maxValueLen";
  const detail = `this ${what} is longer than ${option} (${settings[option]} bytes)`;
  const place = window.placeAt(0, Math.min(settings[option], 256));
  return new JsonError(isInput ? "InputTooLarge" : "ValueTooLong", detail, { path: steps, place });
}

export function flagsFor({ window, settings }: Surroundings): number {
  return settings.flags | window.flags | Flags.refuseByteOrderMark;
}

/** Decodes the next `length` bytes as a document, or with no plan checks them. Returns what is wrong with them. */
export function decodeAlone(
  engine: Engine,
  plan: Root | undefined,
  around: Surroundings,
  length: number,
): JsonError | undefined {
  const { window, settings, steps, follower } = around;
  // The delimiter after a word is decoded with it, so that `tru,` is not reported as the end of the input.
  const hasDelimiter = follower !== undefined && !isDelimiter(window.bytes[window.start]);
  const text = around.joined?.text ?? window.ahead(hasDelimiter ? length + 1 : length);
  const flags = flagsFor(around) | (follower === undefined ? 0 : Flags.allowTrailingData);
  const limits = { ...settings, maxDepth: settings.maxDepth - steps.length };
  const read = (handle: number): number =>
    readDocument(engine, handle, loadText(engine, text, text.length), flags, limits);
  if (hasDelimiter) {
    // Extra data after a whole value is reported as standing where `follower` was expected.
    const code = read(0);
    const stop = code === Code.None ? bytesRead(engine) : latestFault(engine, code).offset;
    const isAfterValue =
      code === Code.None || (steps.length > 0 && locate(engine, text.length, flags, stop).expected === Expected.end);
    if (isAfterValue && stop < length) return unexpected(window, steps.slice(0, -1), follower, stop, length);
  }
  const linker = linkerOf(engine);
  const code = read(plan === undefined ? 0 : linker.handleOf(plan));
  if (code === Code.None) return undefined;
  const fault = latestFault(engine, code);
  const error = errorForFault({ engine, text, flags }, fault, linker.nodeWithId(fault.node), settings);
  return relocated(error, around, Math.max(length, text.length));
}
