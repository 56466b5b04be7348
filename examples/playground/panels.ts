// The panels of results. Each is dimmed from when its content goes out of date until it has new content.

import { byId } from "./elements.ts";

export const PANELS = ["type", "result", "matches", "chart"] as const;
export type Panel = (typeof PANELS)[number];

/** The figure in a panel's heading. */
const CAPTIONS: Partial<Record<Panel, string>> = { matches: "match-count", chart: "rounds" };

/** `current`: it describes the input. `working`: new content is on its way. `stale`: none will come. */
type State = "current" | "working" | "stale";

export function setState(panel: Panel, state: State, caption = ""): void {
  const section = byId(panel).closest("section") as HTMLElement;
  section.dataset.state = state;
  section.ariaBusy = String(state === "working");
  const id = CAPTIONS[panel];
  if (id !== undefined) byId(id).textContent = caption;
}

export function showText(panel: Panel, text: string, caption?: string): void {
  byId(panel).textContent = text;
  setState(panel, "current", caption);
}

export function stopWaiting(): void {
  for (const panel of PANELS) if (byId(panel).closest('[data-state="working"]')) setState(panel, "stale");
}
