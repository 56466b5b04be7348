import { isDeepStrictEqual } from "node:util";
import { expect, it } from "vitest";
import { compilePath, query, queryPaths } from "zigjson/jsonpath";
import { describeWithData, readData } from "../../support/data.ts";
import { codeOf } from "../../support/errors.ts";
import { lazy } from "../lazy.ts";

function passes({ selector, document, invalid_selector, result, result_paths, results, results_paths }) {
  if (invalid_selector) return codeOf(() => compilePath(selector)) === "InvalidPath";
  const text = JSON.stringify(document);
  const paths = results_paths ?? [result_paths];
  const allowed = (results ?? [result]).map((values, index) => [values, paths[index]]);
  return [text, Buffer.from(JSON.stringify(document, null, 2)), lazy(`[0,${text}]`).index(1)].every((from) => {
    const actual = [query(from, selector), queryPaths(from, selector)];
    return allowed.some((expected) => isDeepStrictEqual(actual, expected));
  });
}

describeWithData("the JSONPath compliance suite", () => {
  it("passes in values and in paths, from a string, bytes and a Value", () => {
    const { tests } = JSON.parse(readData("jsonpath-cts/cts.json").toString());
    const failed = tests.filter((test) => {
      try {
        return !passes(test);
      } catch {
        return true;
      }
    });
    expect(failed.map(({ name, selector }) => `${name}: ${selector}`)).toEqual([]);
    expect(tests).toHaveLength(703);
  });
});
