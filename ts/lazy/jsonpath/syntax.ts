// A parsed query. It is plain data, which evaluate.ts walks: nothing in a query ever becomes code.

export interface Query {
  /** From `$`, and not from `@`. */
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
  | { readonly kind: "filter"; readonly test: Test };

/** A number is kept as its text, so that it is never rounded. A word is `true`, `false` or `null`. */
export interface Scalar {
  readonly kind: "number" | "string" | "word";
  readonly text: string;
}

/** What gives a value, or nothing. */
export type Operand =
  | Scalar
  | { readonly kind: "value" | "count"; readonly query: Query }
  | { readonly kind: "length"; readonly operand: Operand };

export type Comparator = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** What holds or does not. */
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
