// What real streams hold: several faults in a record, pages, damaged logs, and damaged sequences.

import { describe, expect, it } from "vitest";
import { safeParse, t } from "zigjson";
import { parseEvents, parseItems, parseLines, parseSequence } from "zigjson/stream";
import { collect, ENCODINGS, encode, inPieces, stableOutcome } from "./support.ts";

const briefly = ({ records, error }) => [
  ...records.map((each) => each?.reported?.code ?? each),
  ...(error ? [error.code] : []),
];

describe("allErrors", () => {
  const Row = t.struct({ a: t.check(t.u8, { max: 5 }), b: t.check(t.u8, { max: 5 }) });
  const good = '{"a":1,"b":1}';
  const readers = [
    ["lines", parseLines, Row, (rows) => rows.join("\n"), []],
    ["columns", parseLines, t.columns(Row), (rows) => rows.join("\n"), []],
    ["a sequence", parseSequence, Row, (rows) => rows.join(" "), []],
    ["RFC 7464", parseSequence, Row, (rows) => rows.map((row) => `\x1e${row}\n`).join(""), []],
    ["items", parseItems, Row, (rows) => `[${rows.join().replaceAll(",", ",\n")}]`, [1]],
    ["events", parseEvents, Row, (rows) => rows.map((row) => `data: ${row}\n\n`).join(""), []],
    [
      "long events",
      parseEvents,
      Row,
      (rows) => rows.map((row) => `data: ${row.replaceAll(",", ",\ndata:")}\n\n`).join(""),
      [],
    ],
  ];
  describe.each(['{"a":7,"b":8}', '{"a":7,"b":888}', '{"a":777,"b":8}'])("lists the faults of %s", (bad) => {
    it.each(readers)("in %s", async (_, read, type, write, outer) => {
      const text = write([good, bad, good]);
      const expected = safeParse(Row, bad, { allErrors: true }).error.issues.map((issue, index) => {
        const offset = text.indexOf("78"[index]);
        const lines = text.slice(0, offset).split("\n");
        return {
          ...issue,
          path: [...outer, ...issue.path],
          offset,
          line: lines.length,
          column: lines.at(-1).length + 1,
        };
      });
      expect(expected).toHaveLength(2);
      for (const source of [text, inPieces(text, 1)]) {
        const issues = [];
        const records = await collect(
          read(type, source, { allErrors: true, onError: (error) => issues.push(error.issues) }),
        );
        expect([issues, records.length]).toEqual([[expected], 2]);
      }
    });
  });

  it("runs each hook once", async () => {
    const seen = [];
    const Noted = t.array(t.check(t.u8, { test: (n) => seen.push(n) > 0 && n < 5 }));
    await collect(parseLines(Noted, '[1]\n[6,7]\n[8,"x",2]\n[3]\n', { allErrors: true, onError() {} }));
    expect(seen).toEqual([1, 6, 7, 8, 2, 3]);
  });
});

describe("[*] in a path", () => {
  it.each([
    ["pages[*].rows", '{"pages":[{"n":[9],"rows":[1,2]},{"rows":[]},{"rows":[3],"z":0}],"rows":[9]}', [1, 2, 3]],
    ["$[*].rows", '{"a":{"rows":[1]},"b":{"rows":[2]}}', [1, 2]],
    ["[*][*]", '[[[1],[2]],[],{"k":[3]},{}]', [1, 2, 3]],
    ["[*][1]", "[[[9],[1]],[[9],[2],[9]]]", [1, 2]],
    ["pages[*].rows", '{"pages":[]}', []],
    ['["[*]"][*]', '{"a":[[9]],"[*]":[[1]]}', [1]],
    [["*"], '{"a":[9],"*":[1]}', [1]],
    ["[*].rows", '[{"rows":[1]},{}]', [1, "InvalidKey"]],
    ["[*].rows", '[{"rows":[1]},7]', [1, "UnexpectedToken"]],
    ["[*].rows", '[{"rows":[1],"rows":[2]}]', [1, "DuplicateField"]],
  ])("follows %j in %s", async (path, text, expected) => {
    expect(briefly(await stableOutcome(parseItems, t.u8, text, { path }))).toEqual(expected);
  });

  it("names the member at fault", async () => {
    const { records, error } = await stableOutcome(parseItems, t.u8, '[{"r":[]},{"r":[1,-1]},{}]', {
      path: "[*].r",
      goesOn: true,
    });
    expect([records[1].reported.path, error.path]).toEqual([
      [1, "r", 1],
      [2, "r"],
    ]);
    expect(error.message).toContain("the path $[*].r leads nowhere");
  });
});

describe("NUL bytes at the start of a log", () => {
  it.each([1, 2, 3, 4, 5, 300])("cost one line, when there are %i", async (count) => {
    for (const first of ['{"a":1}', "7", '"é"', ""]) {
      const { records } = await stableOutcome(
        parseLines,
        t.any,
        encode(`${"\0".repeat(count)}${first}\n[2]\n3`, "utf-8"),
        { goesOn: true },
      );
      expect(records).toMatchObject([{ reported: { line: 1, message: expect.stringContaining("NUL bytes") } }, [2], 3]);
    }
  });

  it.each(ENCODINGS)("are still told from %s", async (encoding) => {
    for (const value of [1, "", "上丢", "中".repeat(200), { a: 1 }]) {
      const text = JSON.stringify(value);
      expect(await collect(parseLines(t.any, inPieces(encode(text, encoding), 1)))).toEqual([value]);
      expect(await collect(parseLines(t.any, encode(`${text}\n2`, encoding)))).toEqual([value, 2]);
    }
  });
});

describe("RFC 7464", () => {
  it.each([
    ["|1\n|2 3\n|4\n", [1, "TrailingData", 4]],
    ['|{}{}\n|"a""b"|4\n', ["TrailingData", "TrailingData", 4]],
    ['|"a"\n456\n7\n|4\n', ["a", "TrailingData", 4]],
    ["|1\n|true", [1, "UnexpectedEndOfInput"]],
    ["|null|false|1\n", ["UnexpectedEndOfInput", "UnexpectedEndOfInput", 1]],
    ['|true |"a"|[1]||{\n"b":2\n} \r\n\n|{}', [true, "a", [1], { b: 2 }, {}]],
    ['|{"a":|[1\n|2\n', ["SyntaxError", "SyntaxError", 2]],
  ])("reads %j", async (text, expected) => {
    expect(briefly(await stableOutcome(parseSequence, t.any, text.replaceAll("|", "\x1e"), { goesOn: true }))).toEqual(
      expected,
    );
  });
});
