import { expect, it } from "vitest";
import { format, stringifyToBytes, t } from "zigjson";
import { describeWithData, listData, readData } from "../support/data.ts";

describeWithData("the corpus, as t.any", () => {
  it.each(listData("corpus"))("%s is written byte for byte as by JSON.stringify", (name) => {
    const value = JSON.parse(readData(`corpus/${name}`).toString());
    for (const [whitespace, space] of [["minified"], [2, 2], ["tab", "\t"]]) {
      const expected = Buffer.from(JSON.stringify(value, null, space));
      expect(expected.equals(stringifyToBytes(t.any, value, { whitespace }))).toBe(true);
    }
  });
});

describeWithData("the corpus, through format", () => {
  it.each(listData("corpus"))("%s is laid out as by JSON.stringify", (name) => {
    const value = JSON.parse(readData(`corpus/${name}`).toString());
    const [minified, indented] = [JSON.stringify(value), JSON.stringify(value, null, 3)];
    expect(format(minified, { whitespace: 3 }) === indented).toBe(true);
    expect(format(Buffer.from(indented)) === minified).toBe(true);
  });
});
