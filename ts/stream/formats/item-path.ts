// The path of `parseItems`, which unlike other paths may step into every member.

import { formatPath } from "../../base/errors/printable.ts";
import { type Path, stepsOf } from "../../lazy/path.ts";

/** The step `[*]`. */
export const EVERY: unique symbol = Symbol("[*]");

export type Route = readonly (string | number | typeof EVERY)[];

/** A quoted key is matched too, so that a `[*]` inside one is not taken for a step. */
const QUOTED_OR_EVERY = /\["(?:[^"\\]|\\.)*"\]|\[\*\]/g;

export function routeOf(path: Path): Route {
  if (typeof path !== "string") return stepsOf(path);
  const plain = path.replace(QUOTED_OR_EVERY, (step) => (step === "[*]" ? "[0]" : step));
  const route: Route[number][] = [...stepsOf(plain)];
  for (const { 0: step, index } of path.matchAll(QUOTED_OR_EVERY)) {
    if (step === "[*]") route[stepsOf(plain.slice(0, index)).length] = EVERY;
  }
  return route;
}

export function formatRoute(route: Route): string {
  const every = route.lastIndexOf(EVERY);
  const tail = formatPath(route.slice(every + 1) as (string | number)[]);
  return every < 0 ? tail : `${formatRoute(route.slice(0, every))}[*]${tail.slice(1)}`;
}
