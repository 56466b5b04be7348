// What survives a reload. It is kept in the tab's own storage, which ends with the tab.

import type { LeniencyName } from "./leniencies.ts";
import type { Schema } from "./messages.ts";

const KEY = "zigjson-playground";

/** More than this fills the storage of most browsers. */
const MOST_SAVED = 5_000_000;

export interface Saved {
  /** Absent if the input was too long to keep, or was not UTF-8. */
  readonly text?: string | undefined;
  readonly path: string;
  readonly allowed: readonly LeniencyName[];
  readonly keepsType: boolean;
  readonly schema: Schema | undefined;
}

export function save(input: string | Uint8Array, settings: Omit<Saved, "text">): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(settings));
    if (input.length > MOST_SAVED) return;
    const text = typeof input === "string" ? input : new TextDecoder("utf-8", { fatal: true }).decode(input);
    sessionStorage.setItem(KEY, JSON.stringify({ ...settings, text }));
  } catch {
    // The storage is full or forbidden, or the file is not UTF-8.
  }
}

export function load(): Saved | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}
