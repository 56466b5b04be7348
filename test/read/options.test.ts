import { expect, it, vi } from "vitest";
import { parse, parseFromSlice, safeParse, t, validate } from "zigjson";
import { outcomeOf } from "../support/errors.ts";

it("names the option that a misspelt one is nearest to", () => {
  for (const call of [parse, safeParse, parseFromSlice, (_, ...rest) => validate(...rest)]) {
    expect(() => call(t.u8, "1", { ignoreUnknownField: true })).toThrow(TypeError);
    expect(() => call(t.u8, "1", { ignoreUnknownField: true })).toThrow(/"ignoreUnknownFields"/);
  }
});

it.each([
  { jsonc: 1 },
  { maxDepth: -1 },
  { maxDepth: 1.5 },
  { maxValueLen: Number.NaN },
  { maxInputBytes: "1" },
  { numbers: "bigint" },
  { duplicateFieldBehavior: "use_last" },
  { encoding: "no-such" },
  { fieldAliases: "a" },
  null,
])("refuses the options %j", (options) => {
  expect(() => safeParse(t.u8, Buffer.from("1"), options)).toThrow(TypeError);
});

it("takes undefined for the default", () => {
  expect(parse(t.u8, "1", { maxDepth: undefined, jsonc: undefined, fieldAliases: undefined })).toBe(1);
});

it("compiles nothing for an options literal that is written anew", () => {
  const type = t.struct({ a: t.u8 });
  const read = () => parse(type, '{"b":1}', { ignoreUnknownFields: true, fieldAliases: { a: ["b"] } });
  read();
  // Every new plan is serialized through one of these.
  const planned = vi.spyOn(TextEncoder.prototype, "encode");
  for (let call = 0; call < 5; call++) read();
  expect(planned).not.toHaveBeenCalled();
  parse(type, '{"c":1}', { fieldAliases: { a: "c" } });
  expect(planned).toHaveBeenCalled();
  planned.mockRestore();
});

it.each([
  ['"é" "b"', "é", 4],
  [" 12,", 12, 3],
  ["[1]]", [1], 3],
  ["\ufefftrue\xff", true, 7],
])("stops after the first value of %j under allowTrailingData", (text, value, bytesRead) => {
  expect(parseFromSlice(t.any, text, { allowTrailingData: true })).toMatchObject({ value, bytesRead });
  expect(outcomeOf(t.any, text)).toBe("TrailingData");
});

it("counts all of the input as read without it", () => {
  expect(parseFromSlice(t.string, '"é" \n').bytesRead).toBe(6);
});

it("hands hooks the call's options", () => {
  const type = t.custom(t.u8, { parse: (value, { context, jsonc }) => [value, context, jsonc] });
  expect(parse(type, "1", { context: "here", jsonc: true })).toEqual([1, "here", true]);
});

it("refuses a lazy type where nothing would free it", () => {
  expect(() => parse(t.array(t.value), "[]")).toThrow(/parseFromSlice or parseFromSliceLeaky/);
  expect(() => safeParse(t.value, "1")).toThrow(TypeError);
});
