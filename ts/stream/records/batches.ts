// Makes a batch of the records that the core has decoded.

import { Failure } from "../../base/errors/issue.ts";
import { isStackOverflow } from "../../base/errors/stack.ts";
import { type Definition, unwrap } from "../../definitions/definition.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import type { Type } from "../../definitions/type.ts";
import { newArray } from "../../read/builders/arrays.ts";
import { type TableBuilder, tableBuilder } from "../../read/builders/columns.ts";
import { buildString } from "../../read/builders/scalars.ts";
import { type Build, stackRanOut } from "../../read/builders/state.ts";
import { buildWhole } from "../../read/builders/values.ts";
import type { Plan } from "../../read/plan/plan.ts";

/** An array of records, or their columns. */
export interface Batch {
  readonly length: number;
}

/** The records before the first that a builder refused. No hook has run for those after it. */
export interface Built {
  readonly batch: Batch;
  readonly failure?: Failure | undefined;
}

export interface BatchBuilder {
  /** The plan of one record. */
  readonly plan: Plan;
  readonly isColumns: boolean;
  /** The slots start at the word `first`. With `firstKey` the records are members, and the other keys are among them. */
  build(build: Build, first: number, count: number, firstKey: string | undefined): Built;
}

const tables = /* @__PURE__ */ new WeakMap<Plan, TableBuilder>();

export function batchBuilderFor(type: Type, planOf: (definition: Definition) => Plan): BatchBuilder {
  const definition = definitionOf(type);
  const inner = unwrap(definition);
  return inner.kind === "columns" ? columnBatches(planOf(inner.row)) : arrayBatches(planOf(definition));
}

export function arrayBatches(plan: Plan): BatchBuilder {
  return {
    plan,
    isColumns: false,
    build(build, first, count, firstKey) {
      const batch = newArray(count);
      let index = 0;
      try {
        if (firstKey === undefined) for (; index < count; index++) batch[index] = buildWhole(build, first + 2 * index);
        for (let at = first; index < count; index++, at += 4) {
          batch[index] = [index === 0 ? firstKey : buildString(build, at - 2), buildWhole(build, at)];
        }
        return { batch };
      } catch (thrown) {
        return { batch: batch.slice(0, index), failure: asFailure(thrown) };
      }
    },
  };
}

function columnBatches(plan: Plan): BatchBuilder {
  const builder = tables.get(plan) ?? tableBuilder(plan.node);
  tables.set(plan, builder);
  return {
    plan,
    isColumns: true,
    build(build, first, count) {
      const table = builder.start(count);
      try {
        builder.fill(build, first, count, table);
        return { batch: builder.finish(table) };
      } catch (thrown) {
        return { batch: builder.finish(table), failure: asFailure(thrown) };
      }
    },
  };
}

/** Rethrows an error that is not the record's fault. */
export function asFailure(thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  if (!isStackOverflow(thrown)) throw thrown;
  return stackRanOut(thrown);
}
