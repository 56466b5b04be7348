import { expect, it } from "vitest";
import { parse, t } from "zigjson";
import { inferType } from "../../examples/playground/inferred.ts";
import { describeWithData, listData, readData } from "../support/data.ts";

it.each(['"}; throw 1; //', "\nimport x", "\u2028export type ", "`*/", "__proto__", "t", "Input", "input"])(
  "keeps the key %j as text",
  (key) => {
    const text = JSON.stringify({ [key]: [{ [key]: { [key]: key } }] });
    expect(JSON.stringify(parse(inferType(text).type, text))).toBe(text);
  },
);

describeWithData("the playground's type", () => {
  it.each(listData("corpus"))("reads %s", (name) => {
    const bytes = readData(`corpus/${name}`);
    const rounded = (value) => JSON.parse(JSON.stringify(value, (_, v) => (typeof v === "bigint" ? Number(v) : v)));
    expect(rounded(parse(inferType(bytes).type, bytes))).toEqual(rounded(parse(t.any, bytes)));
  });
});
