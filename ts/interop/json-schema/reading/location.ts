// A place in a schema document.

import type { JsonError } from "../../../base/errors/json-error.ts";
import { printable } from "../../../base/errors/printable.ts";
import { unsupported } from "./node.ts";

export type Draft = 4 | 6 | 7 | 2019 | 2020;
export type Step = string | number;

/** A schema with an address of its own, and all below it that has none. */
export class Resource {
  readonly uri: string;
  readonly top: Location;
  readonly anchors = new Map<string, Location>();
  /** `$recursiveAnchor` is the one named "". */
  readonly dynamicAnchors = new Map<string, Location>();
  /** What each reference from within it has led to. */
  readonly targets = new Map<string, Target>();

  constructor(uri: string, found: Omit<Location, "resource">) {
    this.uri = uri;
    this.top = { ...found, resource: this };
  }
}

export interface Location {
  readonly schema: unknown;
  readonly resource: Resource;
  /** The text of `$schema`, where it names no draft that is known. */
  readonly draft: Draft | string;
  readonly parent: Location | undefined;
  /** From the parent. At the top of a document other than the first, its address. */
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

/** The error for what stands at `below` under `location`. */
export function refusal(location: Location, detail: string, ...below: Step[]): JsonError {
  const path = [...below];
  let top = location;
  for (; top.parent !== undefined; top = top.parent) path.unshift(top.step);
  return unsupported(`in ${printable(top.step + pointerTo(path))}, ${detail}`, path);
}

export function malformed(location: Location, keyword: string, expected: string): JsonError {
  return refusal(location, `${keyword} must be ${expected}`, keyword);
}
