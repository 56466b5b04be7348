// A generated struct normally skips undeclared keys. This file finds the whole structs, which must keep them.

import { type Blueprint, childBlueprints } from "../blueprints/blueprint.ts";
import { kindsOf } from "../blueprints/choices.ts";
import { reachable } from "../graph.ts";

/** Whether two arms take objects, or two take arrays. The first to fit may then lack members that the other has. */
export function hasRivalArms({ form }: Blueprint): boolean {
  if (form.kind !== "union") return false;
  const kinds = form.arms.flatMap((arm) => kindsOf(arm.form));
  return (["object", "array"] as const).some((kind) => kinds.indexOf(kind) !== kinds.lastIndexOf(kind));
}

/** Returns the blueprints that keep every member, since the schema has rules about members that they do not declare. */
export function wholeBlueprints(all: readonly Blueprint[], isSeenWhole: (one: Blueprint) => boolean): Set<Blueprint> {
  const seen = all.filter((blueprint) => isSeenWhole(blueprint) || hasRivalArms(blueprint));
  const inviting = all.filter(({ form }) => form.kind === "struct" && form.invitesOthers);
  return new Set([...reachable(seen, childBlueprints), ...inviting]);
}
