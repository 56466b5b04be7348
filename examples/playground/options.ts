// The checkboxes for what the input may hold, and the button that ticks the one that a fault advises.

import { byId, element } from "./elements.ts";
import { LENIENCIES, type LeniencyName } from "./leniencies.ts";

const offer = byId("offer");
const boxes = new Map<LeniencyName, HTMLInputElement>();
let offered: LeniencyName | undefined;

for (const [name, { label, isCommon }] of LENIENCIES) {
  const box = Object.assign(document.createElement("input"), { type: "checkbox", name, autocomplete: "off" });
  const holder = element("label", isCommon ? "" : "rare");
  holder.append(box, ` ${label}`);
  byId("options").append(holder);
  boxes.set(name, box);
}

export function allowed(): LeniencyName[] {
  return [...boxes].flatMap(([name, box]) => (box.checked ? name : []));
}

export function allow(names: readonly LeniencyName[]): void {
  for (const [name, box] of boxes) box.checked = names.includes(name);
}

export function offerOptionFor(message: string): void {
  const [name, leniency] =
    [...LENIENCIES].find(([each, { advice }]) => !allowed().includes(each) && advice.test(message)) ?? [];
  offered = name;
  offer.hidden = name === undefined;
  offer.textContent = `Allow ${leniency?.label}`;
}

offer.addEventListener("click", () => boxes.get(offered as LeniencyName)?.click());
