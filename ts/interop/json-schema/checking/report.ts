// The faults of one value. No message holds any part of that value.

import type { Finding } from "../../../base/errors/rejection.ts";
import type { Step } from "../reading/location.ts";

const MAX_FAULTS = 100;

export class Report {
  readonly faults: Finding[] = [];
  /** Down to the value that is being judged. */
  readonly path: Step[] = [];
  readonly #seen = new Set<string>();
  #tries = 0;

  /** Says whether to go on. `key` is a step further down. */
  add(message: string, key?: Step, code: Finding["code"] = "CheckFailed", rule?: Finding["rule"]): boolean {
    const path = key === undefined ? [...this.path] : [...this.path, key];
    // Several parts of a schema often say the same.
    const identity = JSON.stringify([path, message]);
    if (!this.#seen.has(identity)) this.faults.push({ path, message, code, rule });
    this.#seen.add(identity);
    return this.faults.length < MAX_FAULTS && ++this.#tries < 10 * MAX_FAULTS;
  }
}
