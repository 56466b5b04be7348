// Checked by tsc, and never run.

import { expectTypeOf } from "vitest";
import { parse, t } from "zigjson";
import { parseFile } from "zigjson/node";
import {
  JsonParseStream,
  parseItems,
  parseLines,
  parseSequence,
  type RecordStream,
  stringifyItems,
  stringifyLines,
  writeStream,
} from "zigjson/stream";

const Row = t.struct({
  plain: t.f64,
  checked: t.check(t.u8, { max: 5 }),
  renamed: t.field(t.quoted(t.i64), { name: "other", default: 0n }),
  safe: t.int,
  missing: t.optional(t.u8),
});

interface Table {
  length: number;
  columns: {
    plain: Float64Array;
    checked: Uint8Array;
    renamed: BigInt64Array;
    safe: number[];
    missing: (number | undefined)[];
  };
}

expectTypeOf(parse(t.columns(Row), "")).toExtend<Table>();
expectTypeOf(parseLines(t.columns(Row), "").batches()).toExtend<AsyncIterable<Table>>();
expectTypeOf(parseSequence(t.u64, new Blob()).batches()).toEqualTypeOf<AsyncIterableIterator<bigint[]>>();
expectTypeOf(parseItems(t.int, new Response())).toEqualTypeOf<RecordStream<number>>();
expectTypeOf(parseItems(t.int, "", { container: "object" })).toEqualTypeOf<RecordStream<[string, number]>>();
expectTypeOf(new ReadableStream<Uint8Array>().pipeThrough(new JsonParseStream(t.int))).toEqualTypeOf<
  ReadableStream<number>
>();
expectTypeOf(parseFile(t.string, "")).toEqualTypeOf<string>();

declare const frozen: readonly (readonly number[])[];
stringifyLines(t.array(t.u8), frozen);
stringifyItems(t.array(t.u8), frozen);
writeStream(() => {}).write(t.array(t.u8), frozen[0]);
// @ts-expect-error: the values do not widen the type
stringifyLines(t.u8, [1, "2"]);

// @ts-expect-error: only items have a path
parseLines(t.int, "", { path: "a" });
