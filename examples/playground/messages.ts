// Between the page and its worker.

import type { LeniencyName } from "./leniencies.ts";

export type Schema = Record<string, unknown>;

export interface Job {
  readonly input: string | Uint8Array;
  readonly allowed: readonly LeniencyName[];
  /** That of the type that is kept. Without it, the input gives the type. */
  readonly schema: Schema | undefined;
}

export interface Request {
  readonly id: number;
  /** Absent when only the query changed. */
  readonly job?: Job | undefined;
  readonly path: string;
}

export interface Fault {
  readonly message: string;
  readonly frame: string;
  /** From 1, or 0 for a fault with no place. */
  readonly line: number;
  readonly column: number;
}

export interface Speed {
  readonly name: string;
  readonly megabytesPerSecond: number;
}

export type News =
  | { readonly kind: "typed"; readonly schema: Schema; readonly source: string }
  | { readonly kind: "parsed"; readonly result: string }
  | { readonly kind: "refused"; readonly fault: Fault }
  | { readonly kind: "matched"; readonly path: string; readonly count: number | undefined; readonly text: string }
  | { readonly kind: "raced"; readonly round: number; readonly speeds: readonly Speed[] };

/** `id` is that of the request that brought the input. */
export type Reply = News & { readonly id: number };
