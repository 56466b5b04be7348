import { expect, test } from "vitest";
import { parse, safeParse, t } from "zigjson";
import { parseItems } from "zigjson/stream";
import { chunkings, collect, outcomeOf } from "./support.ts";

test.each([
  ['{"rows":[1,2],"next":"c2"}', { path: "rows" }, { rows: [], next: "c2" }],
  [
    '\ufeff{"next":"é","skip":[[1],{"a":[2]}], "rows" : [ 1 ,\n2 ] }',
    { path: "rows" },
    { next: "é", skip: [[1], { a: [2] }], rows: [] },
  ],
  [
    '{"p":[{"r":[1],"n":1},{"n":2,"r":[2]}]}',
    { path: "p[*].r" },
    {
      p: [
        { r: [], n: 1 },
        { n: 2, r: [] },
      ],
    },
  ],
  [
    '{"rows":[1,/* ] */2,], // c\n"n":18446744073709551615}',
    { path: "rows", jsonc: true },
    { rows: [], n: 2n ** 64n - 1n },
  ],
  ["[1,2]", {}, []],
])("is the document without its records: %s", async (text, options, expected) => {
  for (const chunks of chunkings(text)) {
    const stream = parseItems(t.int, chunks, { ...options, envelope: t.any });
    expect(await collect(stream)).toEqual([1, 2]);
    expect(stream.envelope).toEqual(expected);
  }
});

test("empties an object of records, and takes the aliases and options of the call", async () => {
  const envelope = t.struct({ nextPage: t.u64 });
  const options = { path: "m", envelope, fieldAliases: { nextPage: "next" }, ignoreUnknownFields: true };
  const stream = parseItems(t.int, '{"m":{"a":1},"next":7}', options);
  expect(() => stream.envelope).toThrow("after the last record");
  expect(await collect(stream)).toEqual([["a", 1]]);
  expect(stream.envelope).toEqual({ nextPage: 7n });
});

test.each([
  '{"a":"x","rows":[1,\n2],"b":1}',
  '{"a":1,"rows":[1,\n2], "b":"é"}',
  '{"a":1,"rows":[1,\n2],\n"b":"x"}',
  '{"a":"x","rows":[1,2]}',
])("a fault in it comes after the records, where parse puts it: %j", async (text) => {
  const envelope = t.struct({ a: t.int, rows: t.array(t.int), b: t.int });
  const { code, path, offset, line, column, issues } = safeParse(envelope, text, { allErrors: true }).error;
  for (const chunks of chunkings(text)) {
    const outcome = await outcomeOf(parseItems, t.int, chunks, { path: "rows", envelope });
    expect(outcome).toMatchObject({ records: parse(t.any, text).rows, error: { code, path, offset, line, column } });
  }
  const error = await collect(parseItems(t.int, text, { path: "rows", envelope, allErrors: true })).catch(
    (thrown) => thrown,
  );
  expect(error.issues).toEqual(issues);
});
