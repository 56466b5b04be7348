// Builders for `allErrors`, under which the core leaves a record of each mismatch in the place of its value.

import { Code } from "../../base/generated/abi.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { ENTRY_WORDS, KEY_OFFSET } from "./dictionaries.ts";
import { type Build, issueOfFault, type Make } from "./state.ts";

export function buildMismatch(build: Build, record: number): undefined {
  const { words } = build;
  return build.refuse(
    issueOfFault(words[record + 2], words[record], build.nodeWithId(words[record + 1]), words[record + 3]),
  );
}

export function missingBuilder(struct: PlanNode, index: number): Make {
  return (build, brace) => build.refuse(issueOfFault(Code.MissingField, brace, struct, index));
}

/** Lists a struct's unknown and repeated keys, which the core records where undeclared members would be. */
export function listingBadKeys(struct: PlanNode, buildDeclared: Make): Make {
  return (build, low) => {
    if ((low & 1) === 0) return buildDeclared(build, low);
    const { words } = build;
    const header = words[low + 1];
    for (let index = 0, entry = header + 2; index < words[header]; index++, entry += ENTRY_WORDS) {
      build.note(issueOfFault(words[entry], words[entry + KEY_OFFSET], struct, 0));
    }
    return buildDeclared(build, words[low - 1]);
  };
}
