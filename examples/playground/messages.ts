// Between the page and its worker.

export interface Request {
  readonly id: number;
  /** Absent when only the query changed. */
  readonly input?: string | Uint8Array;
  readonly keepsType: boolean;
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
  | { readonly kind: "parsed"; readonly type: string; readonly result: string }
  | { readonly kind: "refused"; readonly fault: Fault }
  | { readonly kind: "matched"; readonly count: number | undefined; readonly text: string }
  | { readonly kind: "raced"; readonly round: number; readonly speeds: readonly Speed[] };

/** `id` is that of the request that brought the input. */
export type Reply = News & { readonly id: number };
