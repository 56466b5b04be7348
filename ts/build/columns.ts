// Builds an array of structs as one array a field, with no object for a row.

import { canGenerate } from "../codegen/generate.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { isSparse } from "../plan/traits.ts";
import { type FixedWidthFormat, TYPED_ARRAYS } from "../types/definition.ts";
import type { Field } from "../types/fields.ts";
import { newArray } from "./arrays.ts";
import { BuilderSource, type Recipe } from "./source.ts";
import type { Build, Builder } from "./state.ts";
import { defaultBuilder, isPresent, presenceWords } from "./structs.ts";

type Column = Record<number, unknown>;

/** The typed array for a field that is always a fixed-width number, under whatever checks. */
function typedArrayFor(field: Field, node: PlanNode): (new (length: number) => Column) | undefined {
  if (field.optional && field.default === undefined) return undefined;
  let inner = node;
  while (inner.definition.kind === "check") inner = inner.children[0];
  return inner.definition.kind === "number" ? TYPED_ARRAYS[inner.definition.format as FixedWidthFormat] : undefined;
}

export function columnsBuilder(row: PlanNode, recipes: readonly Recipe[]): Builder {
  const typedArrays = row.fields.map((field, index) => typedArrayFor(field, row.children[index]));
  const fill = canGenerate() ? generatedFiller(row, recipes) : closureFiller(row, recipes);
  return (build, at) => {
    const length = build.words[at + 1];
    const columns = typedArrays.map((Typed): Column => (Typed === undefined ? newArray(length) : new Typed(length)));
    fill(build, at, columns);
    return { length, columns: Object.fromEntries(row.fields.map(({ name }, index) => [name, columns[index]])) };
  };
}

type Filler = (build: Build, at: number, columns: readonly Column[]) => void;

function closureFiller(row: PlanNode, recipes: readonly Recipe[]): Filler {
  const sparse = isSparse(row);
  const first = sparse ? presenceWords(row.fields) : 0;
  const defaults = row.fields.map(defaultBuilder);
  return (build, at, columns) => {
    const { words } = build;
    for (let index = 0; index < words[at + 1]; index++) {
      const record = words[words[at] + 2 * index];
      for (let field = 0, slot = record + first; field < columns.length; field++) {
        const isThere = !sparse || isPresent(words, record, field);
        columns[field][index] = isThere ? recipes[field].build(build, slot) : defaults[field]?.();
        if (isThere) slot += 2;
      }
    }
  };
}

function generatedFiller(row: PlanNode, recipes: readonly Recipe[]): Filler {
  const source = new BuilderSource();
  const steps = row.fields.map((field, index) => {
    const read = `column${index}[index] = ${source.read(recipes[index], "slot")}; slot += 2;`;
    if (!field.optional) return read;
    const fallback = `column${index}[index] = ${source.bind(defaultBuilder(field))}?.();`;
    return `if (words[record + ${index >> 5}] & ${1 << index}) { ${read} } else ${fallback}`;
  });
  return source.compile(`const [${row.fields.map((_, index) => `column${index}`)}] = arguments[2];
for (let index = 0, length = words[at + 1]; index < length; index++) {
const record = words[words[at] + 2 * index];
let slot = record + ${isSparse(row) ? presenceWords(row.fields) : 0};
${steps.join("\n")}
}`);
}
