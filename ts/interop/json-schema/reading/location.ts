// Describes places in a schema document, and makes the errors that point at them.

import type { JsonError } from "../../../base/errors/json-error.ts";
import { printable } from "../../../base/errors/printable.ts";
import { unsupported } from "./node.ts";

export type Draft = 4 | 6 | 7 | 2019 | 2020;
export type Step = string | number;

/** A schema that has its own URI, together with the subschemas that have none. */
export class Resource {
  readonly uri: string;
  readonly top: Location;
  readonly anchors = new Map<string, Location>();
  /** `$recursiveAnchor` is stored under the name "". */
  readonly dynamicAnchors = new Map<string, Location>();
  /** Caches the target of each reference that was resolved from this resource. */
  readonly targets = new Map<string, Target>();

  constructor(uri: string, found: Omit<Location, "resource">) {
    this.uri = uri;
    this.top = { ...found, resource: this };
  }
}

export interface Location {
  readonly schema: unknown;
  readonly resource: Resource;
  /** The draft, or the text of `$schema` if that names no known draft. */
  readonly draft: Draft | string;
  readonly parent: Location | undefined;
  /** The key or index in the parent. At the top of a remote document, the step is that document's address. */
  readonly step: Step;
  readonly depth: number;
}

export interface Target {
  readonly location: Location;
  readonly fragment: string;
  /** The last word of the reference. */
  readonly name: string | undefined;
}

export function pointerTo(path: readonly Step[]): string {
  return `#${path.map((step) => `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("")}`;
}

/** Returns the error for a problem at the path `below`, relative to `location`. */
export function refusal(location: Location, detail: string, ...below: Step[]): JsonError {
  const path = [...below];
  let top = location;
  for (; top.parent !== undefined; top = top.parent) path.unshift(top.step);
  return unsupported(`in ${printable(top.step + pointerTo(path))}, ${detail}`, path);
}

export function malformed(location: Location, keyword: string, expected: string): JsonError {
  return refusal(location, `${keyword} must be ${expected}`, keyword);
}
