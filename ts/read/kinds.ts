// The builder of each kind of node whose slots do not say all.

import { buildTypedArray } from "./build/arrays.ts";
import { columnsBuilder } from "./build/columns.ts";
import { buildDictionary, buildMap } from "./build/dictionaries.ts";
import { checkBuilder, customBuilder, defaultBuilder, fromTokensBuilder } from "./build/hooks.ts";
import type { Builder, Make } from "./build/state.ts";
import { structBuilder } from "./build/structs.ts";
import { buildFirstFit } from "./build/unions.ts";
import { buildValue } from "./build/values.ts";
import type { PlanNode } from "./plan/nodes.ts";

export function builderOf(node: PlanNode): Builder {
  const { definition } = node;
  if (definition.kind === "nullable") return builderOf(node.children[0]);
  if (definition.kind === "struct") return structBuilder(node.fields, definition.unknownFields === "keep");
  return makerOf(node);
}

function makerOf(node: PlanNode): Make {
  const { definition } = node;
  switch (definition.kind) {
    case "void":
      return () => undefined;
    case "enum": {
      const values = [...definition.members.map(({ value }) => value), definition.fallback];
      return (_, index) => values[index];
    }
    case "default":
      return defaultBuilder(definition.name, definition.default);
    case "set":
      return (build, record) => new Set(buildValue(build, record) as unknown[]);
    case "typedArray":
      return (build, record) => buildTypedArray(definition.format, build, build.words[record]);
    case "columns":
      return columnsBuilder(node.children[0].children[0]);
    case "record":
      return (build, header) => buildDictionary(build, header, buildValue);
    case "map":
      return (build, header) => buildMap(build, header, buildValue);
    case "taggedUnion":
      return (build, record) => ({
        tag: definition.arms[build.words[record + 2]][0],
        value: buildValue(build, record),
      });
    case "check":
      return checkBuilder(definition);
    case "custom":
      return customBuilder(definition);
    case "fromTokens":
      return fromTokensBuilder(definition);
    default:
      return buildFirstFit;
  }
}
