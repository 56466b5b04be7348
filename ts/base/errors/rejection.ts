import type { BrokenRule, JsonErrorCode } from "./json-error.ts";

/** One of the things that a hook found wrong. */
export interface Finding {
  /** From the hook's value down to the fault, in JSON keys. */
  readonly path: readonly (string | number)[];
  /** For the sender, so it holds no value from the input. */
  readonly message: string;
  /** Default: `CheckFailed`. */
  readonly code?: JsonErrorCode;
  readonly rule?: BrokenRule | undefined;
}

/** Thrown by one of our own hooks to refuse a value, where any other exception means that the hook broke. */
export class Rejection {
  /** For the developer, about the first fault. */
  readonly message: string;
  /** From the hook's value down to that fault. */
  readonly path: readonly (string | number)[];
  readonly cause: unknown;
  /** Every fault, that one first. */
  readonly findings: readonly Finding[];

  constructor(message: string, path: readonly (string | number)[], cause?: unknown, findings?: readonly Finding[]) {
    this.message = message;
    this.path = path;
    this.cause = cause;
    this.findings = findings?.length ? findings : [{ path, message: "the value is not allowed" }];
  }
}
