import { expect, it } from "vitest";
import { safeParse } from "zigjson";
import { fromJsonSchema, toJsonSchema } from "zigjson/schema";
import { suiteGroups } from "../interop/schema/suite.ts";
import { describeWithData } from "../support/data.ts";
import { codeOf } from "../support/errors.ts";

const accepts = (type, value) => safeParse(type, JSON.stringify(value)).ok;

describeWithData("the JSON Schema Test Suite", () => {
  it.each([
    ["7", []],
    [
      "2020-12",
      [
        "vocabulary.json: schema that uses custom metaschema with with no validation vocabulary",
        "vocabulary.json: ignore unrecognized optional vocabulary",
      ],
    ],
  ])("has no wrong answer for draft %s", (draft, expectedRefusals) => {
    const [refused, wrong] = [[], []];
    for (const { title, schema, options, tests } of suiteGroups(draft)) {
      if (expectedRefusals.includes(title)) {
        refused.push(codeOf(() => fromJsonSchema(schema, options)));
        continue;
      }
      const type = fromJsonSchema(schema, options);
      const exported = fromJsonSchema(JSON.parse(JSON.stringify(toJsonSchema(type))));
      for (const { description, data, valid } of tests) {
        if (accepts(type, data) !== valid) wrong.push(`${title}: ${description}`);
        if (accepts(exported, data) !== valid) wrong.push(`once exported, ${title}: ${description}`);
      }
    }
    expect(wrong).toEqual([]);
    expect(refused).toEqual(expectedRefusals.map(() => "UnsupportedSchema"));
  });
});
