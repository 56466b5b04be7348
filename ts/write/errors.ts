// Words the issue of a value that cannot be written.

import { describeValue } from "../base/errors/describe.ts";
import type { Issue } from "../base/errors/issue.ts";
import { detailOf, Failure } from "../base/errors/issue.ts";
import { errorOf, factsOfError, JsonError } from "../base/errors/json-error.ts";

/** Prepends `key` to the path of `issue`. `holder` is the array or object that has that key. */
export function issueUnder(issue: Issue, key: string | number, holder?: unknown): Issue {
  const value = issue.code === "TooDeep" ? [holder, ...(issue.value as unknown[])] : issue.value;
  return { ...issue, path: [key, ...issue.path], value };
}

/** The issue's `value` lists the containers on its path. One that is listed twice shows a cycle. */
export function tooDeep(detail: string, holder?: unknown): Issue {
  return { code: "TooDeep", path: [], detail, value: [holder] };
}

export function errorFor(issue: Issue): JsonError {
  const { code, path, expected, value, cause } = issue;
  if (expected !== undefined) return errorOf({ ...issue, found: describeValue(value) });
  const cycleEnd = code === "TooDeep" ? firstRepeat(value as unknown[]) : 0;
  if (cycleEnd > 0) {
    return new JsonError("InvalidValue", "a cycle: the value holds itself", { path: path.slice(0, cycleEnd) });
  }
  if (code !== "HookFailed") return errorOf(issue);
  if (cause instanceof Failure) {
    const [inner] = cause.issues;
    return new JsonError("InvalidValue", detailOf(inner), { path: [...path, ...inner.path] });
  }
  // An InvalidValue without a path is the hook's own refusal, and not the failure of a call inside it.
  if (cause instanceof JsonError && cause.code === "InvalidValue" && factsOfError(cause).path === undefined) {
    return new JsonError("InvalidValue", factsOfError(cause).detail, { path, cause });
  }
  const message = (cause as Error | undefined)?.message;
  return errorOf({ ...issue, detail: typeof message === "string" ? message : `a hook threw ${describeValue(cause)}` });
}

function firstRepeat(holders: readonly unknown[]): number {
  const seen = new Set<unknown>();
  return holders.findIndex((holder) => holder !== undefined && seen.size === seen.add(holder).size);
}
