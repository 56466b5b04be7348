import { JsonError } from "../base/errors/json-error.ts";
import { quote } from "../base/errors/printable.ts";

/**
 * The way to a value: a list of keys and indexes, or the same in text.
 *
 * @example
 * const paths: Path[] = [["items", 0, "id"], "items[0].id", 'headers["content-type"]'];
 */
export type Path = string | readonly (string | number)[];

export type Steps = readonly (string | number)[];

const STEP = /(?:^|\.)([^.[\]]+)|\[(0|[1-9]\d*)\]|\[("(?:[^"\\]|\\.)*")\]/y;

/** Parsed paths are cached, since programs repeat them. Both limits keep the cache small when paths are data. */
const MAX_REMEMBERED = 256;
const LONGEST_REMEMBERED = 256;
const remembered = /* @__PURE__ */ new Map<string, Steps>();

export function stepsOf(path: Path): Steps {
  if (typeof path === "string") return remembered.get(path) ?? remember(path, parsePath(path));
  if (!Array.isArray(path)) throw new TypeError('A path must look like "items[0].id" or ["items", 0, "id"]');
  for (const step of path) {
    if (typeof step === "string" || (Number.isInteger(step) && step >= 0)) continue;
    throw new JsonError("InvalidPath", "each step of a path must be a key, or an index of 0 or more");
  }
  return path;
}

function remember(path: string, steps: Steps): Steps {
  if (remembered.size === MAX_REMEMBERED) remembered.clear();
  if (path.length <= LONGEST_REMEMBERED) remembered.set(path, steps);
  return steps;
}

function parsePath(path: string): Steps {
  const steps: (string | number)[] = [];
  const invalid = (at: number): JsonError =>
    new JsonError("InvalidPath", `${quote(path)} goes wrong at character ${at + 1}: a path looks like items[0].id`);
  if (path[0] === ".") throw invalid(0);
  // A leading `$` is the root, as in the paths of error messages.
  for (let at = /^\$([.[]|$)/.test(path) ? 1 : 0; at < path.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const [step, name, index, quoted] = STEP.exec(path) ?? [];
    if (step === undefined) throw invalid(at);
    try {
      steps.push(name ?? (index === undefined ? JSON.parse(quoted) : Number(index)));
    } catch {
      throw invalid(at);
    }
  }
  return steps;
}
