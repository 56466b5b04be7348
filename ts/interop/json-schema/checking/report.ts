// Collects the issues of one value. No message quotes any part of that value.

import type { Issue } from "../../../base/errors/issue.ts";
import type { Step } from "../reading/location.ts";

const MAX_ISSUES = 100;

export class Report {
  readonly issues: Issue[] = [];
  /** The path to the value that is being validated. */
  readonly path: Step[] = [];
  readonly #seen = new Set<string>();
  #tries = 0;

  /** Records an issue at the current path, or at its member `key`. Returns whether to look for more. */
  add(message: string, key?: Step, code: Issue["code"] = "CheckFailed", rule?: Issue["rule"]): boolean {
    const path = key === undefined ? [...this.path] : [...this.path, key];
    // Several parts of a schema often report the same issue, so repeats are dropped.
    const identity = JSON.stringify([path, message]);
    if (!this.#seen.has(identity)) this.issues.push({ code, path, message, detail: message, rule });
    this.#seen.add(identity);
    return this.issues.length < MAX_ISSUES && ++this.#tries < 10 * MAX_ISSUES;
  }
}
