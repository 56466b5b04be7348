import { expect, it } from "vitest";
import { JsonError, parse, safeParse, t } from "zigjson";
import { errorOf } from "../support/errors.ts";

const Row = t.struct({ id: t.u8, tag: t.field(t.enum(["a", "b"]), { name: "the tag", default: "a" }) });
const Table = t.struct({ rows: t.array(Row), pair: t.optional(t.tuple([t.u8, t.u8])) });

// In each text, ^ marks the place of the fault.
it.each([
  ['{"rows":[{"id":1},{^"idd":1}]}', "UnknownField", ["rows", 1, "idd"]],
  ['{"rows":[{"id":1,^"\\u0069d":1}]}', "DuplicateField", ["rows", 0, "id"]],
  ['{"rows":[{ ^}]}', "MissingField", ["rows", 0, "id"]],
  ['{"rows":[{"the tag":"a"^}]}', "MissingField", ["rows", 0, "id"]],
  ['{"rows":[{"id": ^256}]}', "Overflow", ["rows", 0, "id"]],
  ['{"rows":[{"id":1,"the tag":^"c"}]}', "InvalidEnumTag", ["rows", 0, "the tag"]],
  ['{"rows":[],"pair":^[1,2,3]}', "LengthMismatch", ["pair"]],
  ['{"rows":^{}}', "UnexpectedToken", ["rows"]],
  ["^[]", "UnexpectedToken", []],
  ['{"rows":[{"id":1},^]}', "SyntaxError", ["rows", 1]],
  ['{"rows":[{"id":tru^}]}', "SyntaxError", ["rows", 0, "id"]],
  ['{"rows":[{"id":1.^}]}', "SyntaxError", ["rows", 0, "id"]],
  ['{"rows":[{"id":"\\^x"}]}', "SyntaxError", ["rows", 0, "id"]],
  ['{"rows":[{"id":"a^', "UnexpectedEndOfInput", ["rows", 0, "id"]],
  ['{"rows":[]} ^x', "TrailingData", []],
  ['{"rows":1,"later":[^,]}', "SyntaxError", ["later", 0]],
])("places the fault of %s", (marked, code, path) => {
  const offset = marked.indexOf("^");
  const text = marked.replace("^", "");
  for (const input of [text, Buffer.from(text)]) {
    expect(errorOf(() => parse(Table, input))).toMatchObject({ code, path, offset, line: 1, column: offset + 1 });
  }
});

it("finds every prefix of a document to be truncated, and goes on working", () => {
  const type = t.struct({ é: t.tuple([t.f64, t.bool, t.null, t.string, t.record(t.any)]) });
  const bytes = Buffer.from('{"é": [-1.5e+3, false, null, "😀\\u00e9\\n", {"k": [true]}], "x": {"y": "€"}}');
  for (let length = 0; length < bytes.length; length++) {
    const { error } = safeParse(type, bytes.subarray(0, length), { ignoreUnknownFields: true });
    expect([error.code, error.offset]).toEqual(["UnexpectedEndOfInput", length]);
    expect(safeParse(type, bytes, { ignoreUnknownFields: true }).ok).toBe(true);
  }
});

it.each(["\n", "\r\n", "\r"])("counts lines that end in %j, columns in characters and offsets in bytes", (ending) => {
  const before = ["[", "", '"é😀", '].join(ending);
  const error = errorOf(() => parse(t.array(t.string), `${before}1]`));
  expect(error).toMatchObject({ line: 3, column: 7, offset: Buffer.byteLength(before), path: [1] });
});

it("says it all in one line", () => {
  const error = errorOf(() => parse(Table, '{"rows":[{"idd":1}]}'));
  expect(error.message).toBe(
    'UnknownField at $.rows[0].idd (line 1, column 11): did you mean "id"? Pass ignoreUnknownFields to skip such keys',
  );
  expect(error).toBeInstanceOf(SyntaxError);
  expect([error.name, new SyntaxError("") instanceof JsonError]).toEqual(["JsonError", false]);
});

it("gives what was expected and found", () => {
  const error = errorOf(() => parse(t.nullable(t.bool), '"yes"'));
  expect(error).toMatchObject({ expected: "a boolean or null", found: 'the string "yes"' });
});

it("draws the line with a caret, past wide characters", () => {
  expect(errorOf(() => parse(t.any, '[\n\t"日本", x]\n')).frame()).toBe('2 |  "日本", x]\n  |          ^');
});

it("keeps messages and frames short for long input", () => {
  const long = "k".repeat(100_000);
  const deep = `${"[".repeat(900)}x`;
  for (const text of [`{"${long}":1}`, `{"rows":"${long}"}`, `{"rows":${"1".repeat(100_000)}}`, long, deep]) {
    const error = errorOf(() => parse(Table, text));
    expect(error.message.length).toBeLessThan(400);
    expect(error.frame().length).toBeLessThan(400);
  }
});

it.each(["\x1b[2J", "\x07", "\x7f", "\x9b", "\u2028", "\u202e", "\0"])("never shows %j as it is", (control) => {
  const json = JSON.stringify(control);
  for (const text of [control, `"${control}`, `{${json}:1}`, `{"rows":${json}}`, `{${json}:[x]}`]) {
    const error = errorOf(() => parse(Table, text));
    expect([error.message, error.frame(), error.found].join()).not.toContain(control[0]);
  }
});
