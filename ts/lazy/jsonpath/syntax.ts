// A parsed query. It is plain data, which evaluate.ts walks: nothing in a query ever becomes code.

export interface Query {
  /** Whether the query starts from `$` rather than `@`. */
  readonly isAbsolute: boolean;
  readonly segments: readonly Segment[];
}

export interface Segment {
  readonly descends: boolean;
  readonly selectors: readonly Selector[];
}

export interface Slice {
  readonly kind: "slice";
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly step: number;
}

export type Selector =
  | { readonly kind: "step"; readonly step: string | number }
  | { readonly kind: "wildcard" }
  | Slice
  | { readonly kind: "filter"; readonly test: Test; readonly text: string };

/** A number is kept as its text, so that it is never rounded. A word is `true`, `false` or `null`. */
export interface Scalar {
  readonly kind: "number" | "string" | "word";
  readonly text: string;
}

/** An expression that gives a value, or nothing. */
export type Operand =
  | Scalar
  | { readonly kind: "value" | "count"; readonly query: Query }
  | { readonly kind: "length"; readonly operand: Operand };

export type Comparator = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** An expression that is true or false. */
export type Test =
  | { readonly kind: "or" | "and"; readonly tests: readonly Test[] }
  | { readonly kind: "not"; readonly test: Test }
  | { readonly kind: "exists"; readonly query: Query }
  | { readonly kind: "compare"; readonly comparator: Comparator; readonly left: Operand; readonly right: Operand }
  | { readonly kind: "match" | "search"; readonly subject: Operand; readonly pattern: Operand };

/** Whether the query can select one node at most. */
export function isSingular({ segments }: Query): boolean {
  return segments.every(
    ({ descends, selectors }) => !descends && selectors.length === 1 && selectors[0].kind === "step",
  );
}

/** A normalized name has JSON's escapes, with the roles of the two quotes exchanged. */
export function normalized(step: string | number): string {
  if (typeof step === "number") return `[${step}]`;
  const escaped = JSON.stringify(step).slice(1, -1);
  return `['${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}']`;
}

/** The first index that a slice takes from an array of `length`, and the one before which it stops. */
export function boundsOf({ start, end, step }: Slice, length: number): [first: number, stop: number] {
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (index: number): number => Math.min(Math.max(index < 0 ? index + length : index, lowest), highest);
  return [
    start === undefined ? (step > 0 ? lowest : highest) : clamp(start),
    end === undefined ? (step > 0 ? highest : lowest) : clamp(end),
  ];
}
