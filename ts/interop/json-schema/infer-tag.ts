// Finds the key whose value tells the shapes of the sampled objects apart.

import { type Group, isUsualTag, type ObjectGroups, type Summarizing } from "./object-groups.ts";

export interface Tagging<Summary extends Summarizing<Summary>> {
  readonly key: string;
  /** Values of the tag share an arm if their objects look alike. */
  readonly arms: readonly { readonly tags: string[]; readonly group: Group<Summary> }[];
}

/** Shapes may differ in an object's own keys, or in those of a member such as `payload`. */
const DEPTH = 2;

function kindsOf({ types }: { readonly types: ReadonlySet<string> }): string[] {
  return [...types].flatMap((type) => (type === "null" ? [] : type === "integer" ? "number" : type));
}

/** Whether every object of `a` has something that no object of `b` has. */
function hasOwnPart<Summary extends Summarizing<Summary>>(
  a: Group<Summary>,
  b: Group<Summary>,
  depth: number,
): boolean {
  const others = b.members;
  return [...a.members].some(([key, member]) => {
    if (member.count < a.count) return false;
    const other = others.get(key);
    if (other === undefined) return true;
    const [kinds, otherKinds] = [kindsOf(member), kindsOf(other)];
    if (kinds.length > 0 && otherKinds.length > 0 && !kinds.some((kind) => otherKinds.includes(kind))) return true;
    return depth > 1 && member.objects && other.objects && hasOwnPart(member.objects.all, other.objects.all, depth - 1);
  });
}

function taggingBy<Summary extends Summarizing<Summary>>(
  objects: ObjectGroups<Summary>,
  key: string,
): Tagging<Summary> {
  const groups = objects.by(key);
  const isUsual = isUsualTag(key);
  const arms: Tagging<Summary>["arms"][number][] = [];
  // In a few samples any key seems to tell the shapes apart, so a key without a usual name needs more evidence.
  if (!isUsual && [...groups.values()].some(({ count }) => count < 2)) return { key, arms };
  const areApart = (a: Group<Summary>, b: Group<Summary>): boolean =>
    isUsual ? hasOwnPart(a, b, DEPTH) || hasOwnPart(b, a, DEPTH) : hasOwnPart(a, b, DEPTH) && hasOwnPart(b, a, DEPTH);
  for (const [tag, group] of groups) {
    const arm = arms.find((one) => !areApart(one.group, group));
    arm?.tags.push(tag);
    arm?.group.absorb(group);
    if (arm === undefined) arms.push({ tags: [tag], group });
  }
  return { key, arms };
}

/** A key with a usual name is preferred, and then the one that tells the most shapes apart. */
export function findTag<Summary extends Summarizing<Summary>>(
  objects: ObjectGroups<Summary>,
): Tagging<Summary> | undefined {
  const [best] = objects.varyingKeys
    .map((key) => taggingBy(objects, key))
    .filter(({ arms }) => arms.length > 1)
    .sort((a, b) => Number(isUsualTag(b.key)) - Number(isUsualTag(a.key)) || b.arms.length - a.arms.length);
  return best;
}
