import { describe, expect, it } from "vitest";
import { t } from "zigjson";
import { stringifyItems, stringifyLines, writeStream } from "zigjson/stream";
import { errorOf } from "../support/errors.ts";

const Row = t.struct({ id: t.u32, name: t.string });
const rows = Array.from({ length: 5000 }, (_, id) => ({ id, name: `é${id}` }));
const textOf = (stream) => new Response(stream).text();

function collecting(options) {
  const chunks = [];
  return {
    chunks,
    writer: writeStream((bytes) => chunks.push(bytes), options),
    text: () => Buffer.concat(chunks).toString(),
  };
}

describe("writeStream", () => {
  it.each([undefined, 2])("writes as it goes, with whitespace %s", (whitespace) => {
    const { chunks, writer, text } = collecting({ whitespace });
    writer.beginObject();
    writer.objectField("empty");
    writer.beginArray();
    writer.flush();
    writer.endArray();
    writer.objectField('ro"ws');
    writer.beginArray();
    for (const row of rows) writer.write(Row, row);
    expect(chunks.length).toBeGreaterThan(5);
    writer.endArray();
    writer.endObject();
    writer.end();
    expect(text()).toBe(JSON.stringify({ empty: [], 'ro"ws': rows }, null, whitespace));
    expect(Math.max(...chunks.map((chunk) => chunk.length))).toBeLessThan(64 << 10);
  });

  const steps = {
    "{": (writer) => writer.beginObject(),
    "}": (writer) => writer.endObject(),
    "[": (writer) => writer.beginArray(),
    "]": (writer) => writer.endArray(),
    k: (writer) => writer.objectField("k"),
    1: (writer) => writer.write(t.u8, 1),
    ".": (writer) => writer.end(),
  };

  it.each(["{1", "{[", "{k11", "{kk", "{k}", "[k", "k", "[}", "{]", "]", "[.", "{k.", ".", "11", "[][", "1.1", "1.."])(
    "refuses the last step of %s",
    (script) => {
      const { writer } = collecting();
      for (const step of script.slice(0, -1)) steps[step](writer);
      expect(errorOf(() => steps[script.at(-1)](writer)).code).toBe("InvalidValue");
    },
  );

  it("goes on after a refused value, with nothing of it written", () => {
    const { writer, text } = collecting({ fieldAliases: { id: "ID" } });
    writer.beginArray();
    writer.write(t.u8, 1);
    expect(errorOf(() => writer.write(Row, { id: 1, name: 2 })).path).toEqual([1, "name"]);
    writer.write(Row, rows[0]);
    writer.endArray();
    writer.end();
    expect(text()).toBe('[1,{"ID":0,"name":"é0"}]');
  });

  it("holds maxDepth across pieces", () => {
    const { writer } = collecting({ maxDepth: 1 });
    writer.beginArray();
    expect(errorOf(() => writer.beginArray()).code).toBe("TooDeep");
    expect(errorOf(() => writer.write(t.any, [])).code).toBe("TooDeep");
  });

  it("ends when the sink throws", () => {
    const writer = writeStream(() => {
      throw new RangeError("disk full");
    });
    writer.beginArray();
    expect(() => writer.flush()).toThrow("disk full");
    expect(() => writer.endArray()).toThrow("has ended");
  });
});

describe("stringifyLines and stringifyItems", () => {
  async function* slowly(values) {
    yield* values;
  }

  it.each([[[]], [rows.slice(0, 1)], [rows]])("write sync and async values", async (values) => {
    for (const source of [(list) => list, slowly]) {
      expect(await textOf(stringifyLines(Row, source(values)))).toBe(
        values.map((row) => `${JSON.stringify(row)}\n`).join(""),
      );
      expect(await textOf(stringifyItems(Row, source(values)))).toBe(JSON.stringify(values));
      expect(await textOf(stringifyItems(Row, source(values), { whitespace: 2 }))).toBe(
        JSON.stringify(values, null, 2),
      );
    }
  });

  it("keep a record on one line", async () => {
    expect(await textOf(stringifyLines(t.raw, ["[1,\r\n2]", "3"]))).toBe("[1,  2]\n3\n");
    expect(() => stringifyLines(Row, rows, { whitespace: 2 })).toThrow(TypeError);
  });

  it("take values only as they are read, and close the source on cancel", async () => {
    let taken = 0;
    let closed = false;
    function* endless() {
      try {
        for (;;) yield taken++;
      } finally {
        closed = true;
      }
    }
    const reader = stringifyLines(t.u32, endless()).getReader();
    const { value } = await reader.read();
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(Buffer.from(value).toString().split("\n")).toHaveLength(taken + 1);
    await reader.cancel();
    expect(closed).toBe(true);
  });

  it("do not hold back a record of a live source", async () => {
    async function* live() {
      yield 1;
      await new Promise(() => {});
    }
    const { value } = await stringifyLines(t.u8, live()).getReader().read();
    expect(Buffer.from(value).toString()).toBe("1\n");
  });

  it("deliver the records before a bad one, and then fail with its index", async () => {
    const reader = stringifyItems(Row, [rows[0], { id: 1 }, rows[2]]).getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe(`[${JSON.stringify(rows[0])}`);
    await expect(reader.read()).rejects.toMatchObject({ code: "InvalidValue", path: [1, "name"] });
  });

  it("pass on the failure of the source", async () => {
    async function* failing() {
      yield 1;
      throw new RangeError("lost");
    }
    await expect(textOf(stringifyItems(t.u8, failing()))).rejects.toThrow("lost");
    expect(() => stringifyItems(t.u8, 1)).toThrow(TypeError);
  });
});
