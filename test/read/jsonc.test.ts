import { expect, it } from "vitest";
import { parse, t, validate } from "zigjson";
import { errorOf } from "../support/errors.ts";

const jsonc = { jsonc: true };
const Settings = t.struct({ a: t.array(t.string) }, { unknownFields: "ignore" });

it.each(["/**/", '/* " é * / */', "//\n", '// " \\\r', "/***//**/"])("allows %j between any two tokens", (comment) => {
  const tokens = ["", "{", '"a"', ":", "[", '"//\\"/*,]"', ",", "]", ",", '"b"', ":", "[", "1", ",", "]", ",", "}", ""];
  const text = tokens.join(comment);
  expect(parse(Settings, text, jsonc)).toEqual({ a: ['//"/*,]'] });
  expect(parse(t.any, text, jsonc)).toEqual({ a: ['//"/*,]'], b: [1] });
  expect([validate(text, jsonc), validate(text)]).toEqual([true, false]);
});

it("allows a line comment at the very end", () => expect(parse(t.u8, "1 // one", jsonc)).toBe(1));

it.each(["[,]", "{,}", "[1,,]", '{"a":,}', '{"a",}', "1,", "[1/**/2]", "tr/**/ue", "1/*", "1/*/", "1/", "//", "#\n1"])(
  "refuses %j",
  (text) => expect(validate(text, jsonc)).toBe(false),
);

it("checks the UTF-8 of comments", () => expect(validate(Buffer.from("1//\xff", "latin1"), jsonc)).toBe(false));

it("places a fault in the text as it was written, and leaves the caller's bytes alone", () => {
  const text = '/* é\n*/{"a":[/* é, */1]}';
  const bytes = Buffer.from(text);
  const error = errorOf(() => parse(Settings, bytes, jsonc));
  expect(error).toMatchObject({ path: ["a", 0], line: 2, column: 17 });
  expect(error.frame()).toContain("/* é, */1]");
  expect(bytes.toString()).toBe(text);
});
