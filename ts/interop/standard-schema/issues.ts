// Converts another library's issues to ours, whose messages never quote a value from the input.

import type { Issue } from "../../base/errors/issue.ts";
import { printable } from "../../base/errors/printable.ts";

/** An issue as the Standard Schema interface has it. */
export interface LibraryIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[] | undefined;
}

/** Matches the end of a message in which a library quotes the input. Zod names only the type, which can stay. */
const RECEIVED =
  /(?: but received |: Received | \(was (?!missing\))|, received (?!(?:string|number|boolean|object|array|undefined)$)).*$/s;

/** Control characters are escaped, as a message may quote the sender's key. Joiners stay, as some scripts need them. */
const CONTROLS = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

/** A shorter value would appear in too many messages by chance. */
const MIN_TELLING_LENGTH = 4;

export function issueOf({ message, path = [] }: LibraryIssue, input: unknown): Issue {
  const steps = Array.from(path, (step) => (typeof step === "object" ? step.key : step)).map((step) =>
    typeof step === "number" ? step : String(step),
  );
  const value = steps.reduce((parent, step) => (parent as Record<string | number, unknown> | undefined)?.[step], input);
  const text = typeof value === "string" || typeof value === "number" ? String(value) : "";
  const plain = String(message).replace(RECEIVED, "");
  const repeatsValue = text.length >= MIN_TELLING_LENGTH && plain.includes(text);
  const safe = repeatsValue ? "the value is not allowed" : plain.replace(CONTROLS, printable);
  return { code: "CheckFailed", path: steps, message: safe, detail: safe };
}
