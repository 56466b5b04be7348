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

interface Column {
  [index: number]: unknown;
  readonly length: number;
  slice(start: number, end: number): Column;
}

/** The typed array for a field that is always a fixed-width number, under whatever checks. */
function typedArrayFor(field: Field, node: PlanNode): (new (length: number) => Column) | undefined {
  if (field.optional && field.default === undefined) return undefined;
  let inner = node;
  while (inner.definition.kind === "check") inner = inner.children[0];
  return inner.definition.kind === "number" ? TYPED_ARRAYS[inner.definition.format as FixedWidthFormat] : undefined;
}

/** Columns that are being filled. If a builder throws, `length` says how many rows are whole. */
export interface Table {
  length: number;
  readonly columns: readonly Column[];
}

/** Fills `table` from `count` rows, whose slots start at the word `first`. */
type Filler = (build: Build, first: number, count: number, table: Table) => void;

export interface TableBuilder {
  start(count: number): Table;
  readonly fill: Filler;
  finish(table: Table): { length: number; columns: Record<string, unknown> };
}

export function tableBuilder(row: PlanNode, recipes: readonly Recipe[]): TableBuilder {
  const typedArrays = row.fields.map((field, index) => typedArrayFor(field, row.children[index]));
  return {
    start: (count) => ({
      length: 0,
      columns: typedArrays.map((Typed): Column => (Typed === undefined ? newArray(count) : new Typed(count))),
    }),
    fill: canGenerate() ? generatedFiller(row, recipes) : closureFiller(row, recipes),
    finish({ length, columns }) {
      const whole = columns.map((column) => (column.length === length ? column : column.slice(0, length)));
      return { length, columns: Object.fromEntries(row.fields.map(({ name }, index) => [name, whole[index]])) };
    },
  };
}

export function columnsBuilder(row: PlanNode, recipes: readonly Recipe[]): Builder {
  const { start, fill, finish } = tableBuilder(row, recipes);
  return (build, at) => {
    const table = start(build.words[at + 1]);
    fill(build, build.words[at], build.words[at + 1], table);
    return finish(table);
  };
}

function closureFiller(row: PlanNode, recipes: readonly Recipe[]): Filler {
  const sparse = isSparse(row);
  const header = sparse ? presenceWords(row.fields) : 0;
  const defaults = row.fields.map(defaultBuilder);
  return (build, first, count, table) => {
    const { words } = build;
    const { columns } = table;
    for (let index = 0; index < count; table.length = ++index) {
      const record = words[first + 2 * index];
      for (let field = 0, slot = record + header; field < columns.length; field++) {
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
  return source.compile(`const count = arguments[2], table = arguments[3];
const [${row.fields.map((_, index) => `column${index}`)}] = table.columns;
for (let index = 0; index < count; table.length = ++index) {
const record = words[at + 2 * index];
let slot = record + ${isSparse(row) ? presenceWords(row.fields) : 0};
${steps.join("\n")}
}`);
}
