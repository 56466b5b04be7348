// Builds an array of structs as one array a field, with no object for a row.

import { canGenerate, generate } from "../../base/dynamic-code.ts";
import { Failure } from "../../base/errors/issue.ts";
import { Tag } from "../../base/generated/abi.ts";
import { type Field, typedArrayFor } from "../../definitions/fields.ts";
import type { PlanNode } from "../plan/nodes.ts";
import { isSparse } from "../plan/words.ts";
import { lengthAt, newArray } from "./arrays.ts";
import type { Build, Make } from "./state.ts";
import { isPresent, presenceWords } from "./structs.ts";
import { buildValue } from "./values.ts";

interface Column {
  [index: number]: unknown;
  readonly length: number;
  slice(start: number, end: number): Column;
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

export function tableBuilder(row: PlanNode): TableBuilder {
  const typedArrays = row.fields.map(typedArrayFor);
  return {
    start: (count) => ({
      length: 0,
      columns: typedArrays.map((Typed): Column => (Typed === undefined ? newArray(count) : new Typed(count))),
    }),
    fill: canGenerate() ? generatedFiller(row.fields) : closureFiller(row.fields),
    finish({ length, columns }) {
      const whole = columns.map((column) => (column.length === length ? column : column.slice(0, length)));
      return { length, columns: Object.fromEntries(row.fields.map(({ name }, index) => [name, whole[index]])) };
    },
  };
}

export function columnsBuilder(row: PlanNode): Make {
  const { start, fill, finish } = tableBuilder(row);
  return (build, record) => {
    const rows = build.words[record];
    const table = start(lengthAt(build, rows));
    // A typed array has no place for a value that is missing, so the first fault ends the table.
    build.throwingLevels++;
    try {
      fill(build, rows + 2, lengthAt(build, rows), table);
      build.throwingLevels--;
      return finish(table);
    } catch (thrown) {
      build.throwingLevels--;
      if (thrown instanceof Failure) return build.refuse(thrown);
      throw thrown;
    }
  };
}

function closureFiller(fields: readonly Field[]): Filler {
  const sparse = isSparse(fields);
  const header = sparse ? presenceWords(fields.length) : 0;
  return (build, first, count, table) => {
    const { words } = build;
    const { columns } = table;
    for (let index = 0; index < count; table.length = ++index) {
      const record = words[first + 2 * index];
      for (let field = 0, slot = record + header; field < columns.length; field++) {
        const isThere = !sparse || isPresent(words, record, field);
        columns[field][index] = isThere ? buildValue(build, slot) : undefined;
        if (isThere) slot += 2;
      }
    }
  };
}

/** The generated code has a separate store for each column, so V8 boxes no number on its way to a typed array. */
function generatedFiller(fields: readonly Field[]): Filler {
  const sparse = isSparse(fields);
  const steps = fields.map((_, field) => {
    const target = `column${field}[index]`;
    const read = `tag = words[slot + 1];
if (tag === ${Tag.int}) ${target} = words[slot];
else if (tag >= 0 || tag <= ${Tag.floor}) ${target} = floats[slot >> 1];
else ${target} = value(build, slot);
slot += 2;`;
    return sparse ? `if (words[record + ${field >> 5}] & ${1 << field}) { ${read} } else ${target} = undefined;` : read;
  });
  const source = `(build, first, count, table) => {
const { words, floats } = build, [${fields.map((_, field) => `column${field}`)}] = table.columns;
for (let index = 0; index < count; table.length = ++index) {
const record = words[first + 2 * index];
let slot = record + ${sparse ? presenceWords(fields.length) : 0}, tag;
${steps.join("\n")}
}}`;
  return generate(source, new Map([["value", buildValue]]));
}
