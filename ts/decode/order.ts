// Sorts the issues of a parsed value into the order that they would have in its text.

import type { Issue } from "../base/errors/issue.ts";
import type { Members } from "./decoding.ts";

/** These sort with the indexes of a value's members: its key and its start come before them, and its end after. */
const AT_KEY = -2;
const AT_START = -1;
const AT_END = 2 ** 32;

/** Gives a comparison of issues whose paths start at `root`. */
export function orderWithin(root: unknown): (a: Issue, b: Issue) => number {
  const indexes = new Map<unknown, Map<string, number>>();
  const places = new Map<Issue, number[]>();

  function indexIn(container: object, step: string | number): number | undefined {
    if (Array.isArray(container)) return Number(step);
    if (!indexes.has(container)) indexes.set(container, new Map(Object.keys(container).map((key, at) => [key, at])));
    return indexes.get(container)?.get(String(step));
  }

  function placeOf(issue: Issue): number[] {
    let place = places.get(issue);
    if (place !== undefined) return place;
    place = [];
    let value = root;
    for (const step of issue.path) {
      const index = typeof value === "object" && value !== null ? indexIn(value, step) : undefined;
      value = index === undefined ? undefined : (value as Members)[step];
      if (value === undefined) break;
      place.push(index as number);
    }
    const isMissing = issue.code === "MissingField";
    if (isMissing && value !== undefined) place.pop();
    place.push(isMissing ? AT_END : issue.isKey ? AT_KEY : AT_START);
    places.set(issue, place);
    return place;
  }

  return (a, b) => {
    const [first, second] = [placeOf(a), placeOf(b)];
    const at = first.findIndex((index, level) => index !== second[level]);
    return at < 0 ? 0 : first[at] - second[at];
  };
}
