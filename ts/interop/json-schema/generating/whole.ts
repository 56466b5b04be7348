// A generated struct skips the keys that it does not declare. These are the ones that must not.

import { type Blueprint, childBlueprints } from "../blueprints/blueprint.ts";
import { kindsOf } from "../blueprints/choices.ts";
import { reachable } from "../graph.ts";

/** The first arm that fits may lack members that another arm declares, at any depth. */
export function hasRivalArms({ form }: Blueprint): boolean {
  if (form.kind !== "union") return false;
  const kinds = form.arms.flatMap((arm) => kindsOf(arm.form));
  return (["object", "array"] as const).some((kind) => kinds.indexOf(kind) !== kinds.lastIndexOf(kind));
}

/** Those of `all` that keep every member: the schema says something of members that their struct does not name. */
export function wholeBlueprints(all: readonly Blueprint[], isSeenWhole: (one: Blueprint) => boolean): Set<Blueprint> {
  const seen = all.filter((blueprint) => isSeenWhole(blueprint) || hasRivalArms(blueprint));
  const inviting = all.filter(({ form }) => form.kind === "struct" && form.invitesOthers);
  return new Set([...reachable(seen, childBlueprints), ...inviting]);
}
