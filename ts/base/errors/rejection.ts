/** Thrown by one of our own hooks to refuse a value, where any other exception means that the hook broke. */
export class Rejection {
  readonly message: string;
  /** From the hook's value down to the fault. */
  readonly path: readonly (string | number)[];
  readonly cause: unknown;

  constructor(message: string, path: readonly (string | number)[], cause?: unknown) {
    this.message = message;
    this.path = path;
    this.cause = cause;
  }
}
