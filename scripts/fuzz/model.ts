import type { ParseOptions, Type } from "zigjson";
import type { seededRandom } from "../../test/support/random.ts";
import type { Exact } from "./exact.ts";

export type Random = ReturnType<typeof seededRandom>;

/** A type, beside an independent statement of what it means. */
export interface Model {
  readonly type: Type;
  /** For the report of a find. */
  readonly name: string;
  /** The value that the type must give. Throws a `Verdict` if there is none. */
  read(node: Exact, options: ParseOptions): unknown;
  /** A text that mostly fits. At a `depth` of 0 or less it is as small as it can be. */
  sample(depth: number): string;
}

/** The core finds a `mismatch`; a `repeat` and a failed `check` may be found later. `open` is left open by the docs. */
export type Verdict = "mismatch" | "repeat" | "check" | "open";

export function refuse(verdict: Verdict = "mismatch"): never {
  throw verdict;
}

export function attempt(read: () => unknown): { value: unknown } | Verdict {
  try {
    return { value: read() };
  } catch (thrown) {
    if (typeof thrown === "string") return thrown as Verdict;
    throw thrown;
  }
}

/** Applies `duplicateFieldBehavior`. */
export function withoutRepeats<Key, T>(entries: readonly (readonly [Key, T])[], options: ParseOptions): Map<Key, T> {
  const kept = new Map<Key, T>();
  for (const [key, value] of entries) {
    if (!kept.has(key) || options.duplicateFieldBehavior === "useLast") kept.set(key, value);
    else if (options.duplicateFieldBehavior !== "useFirst") refuse("repeat");
  }
  return kept;
}

export const itemsOf = (node: Exact) => (node.kind === "array" ? node.items : refuse());
export const membersOf = (node: Exact) => (node.kind === "object" ? node.members : refuse());

/** Under `looseEmpty`, an empty container of `kind` for a node of one of the `others`. */
export function loosened(
  node: Exact,
  options: ParseOptions,
  kind: "array" | "object",
  ...others: Exact["kind"][]
): Exact {
  const isEmpty = node.kind === "null" || (node.kind === "array" && node.items.length === 0);
  if (!options.looseEmpty || !isEmpty || !others.includes(node.kind)) return node;
  return kind === "array" ? { kind, items: [], raw: node.raw } : { kind, members: [], raw: node.raw };
}

/** Applies `duplicateFieldBehavior` to members, and reads the winners. A loser must fit, but is not built. */
export function readWinners<Key>(
  members: readonly (readonly [Key, () => unknown])[],
  options: ParseOptions,
): Map<Key, unknown> {
  const outcomes = members.map(([key, read]) => [key, { outcome: attempt(read) }] as const);
  if (outcomes.some(([, { outcome }]) => outcome === "mismatch")) refuse();
  const winners = withoutRepeats(outcomes, options);
  for (const [key, entry] of outcomes) {
    // The check may have hidden a mismatch after it.
    if (winners.get(key) !== entry && typeof entry.outcome === "string") refuse("open");
  }
  return new Map(
    [...winners].map(([key, { outcome }]) => [key, typeof outcome === "string" ? refuse(outcome) : outcome.value]),
  );
}

export const stringOf = (node: Exact) => (node.kind === "string" ? node.value : refuse());
