import { getSystemErrorMap } from "node:util";

export const BAD_DATA = 1;
/** This also covers a file that cannot be read or written, since that says nothing about the data. */
export const BAD_USAGE = 2;

interface Facts {
  /** A file, with `:line:column` if they are known. */
  readonly where?: string | undefined;
  readonly frame?: string | undefined;
}

/** An error that the user can fix, with its exit code. */
export class Failure extends Error {
  readonly exitCode: number;
  readonly facts: Facts;

  constructor(exitCode: number, message: string, facts: Facts = {}) {
    super(message);
    this.exitCode = exitCode;
    this.facts = facts;
  }
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Restates an error of the operating system over `file`. Any other is returned as it is. */
export function fileFailure(error: unknown, action: "read" | "write", file: string): unknown {
  const { syscall, errno = 0, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error;
  return new Failure(BAD_USAGE, `cannot ${action} it: ${getSystemErrorMap().get(errno)?.[1] ?? message}`, {
    where: file,
  });
}
