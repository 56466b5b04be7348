// The faults of one value. No message holds any part of that value.

import type { Issue } from "../../../base/errors/issue.ts";
import type { Step } from "../reading/location.ts";

const MAX_ISSUES = 100;

export class Report {
  readonly issues: Issue[] = [];
  /** Down to the value that is being judged. */
  readonly path: Step[] = [];
  readonly #seen = new Set<string>();
  #tries = 0;

  /** Says whether to go on. `key` is a step further down. */
  add(message: string, key?: Step, code: Issue["code"] = "CheckFailed", rule?: Issue["rule"]): boolean {
    const path = key === undefined ? [...this.path] : [...this.path, key];
    // Several parts of a schema often say the same.
    const identity = JSON.stringify([path, message]);
    if (!this.#seen.has(identity)) this.issues.push({ code, path, message, detail: message, rule });
    this.#seen.add(identity);
    return this.issues.length < MAX_ISSUES && ++this.#tries < 10 * MAX_ISSUES;
  }
}
