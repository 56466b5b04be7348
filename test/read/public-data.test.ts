import { expect, it } from "vitest";
import { parse, parseFromSlice, safeParse, t, validate } from "zigjson";
import { checkSame } from "../../scripts/bench/scenario.ts";
import { typeFor } from "../../scripts/corpus/schemas.ts";
import { describeWithData, listData, readData } from "../support/data.ts";

describeWithData("the corpus", () => {
  it.each(listData("corpus"))("%s gives what JSON.parse gives, under a type of all its fields", (name) => {
    const bytes = readData(`corpus/${name}`);
    const type = typeFor(bytes);
    const expected = JSON.parse(bytes.toString());
    for (const input of [bytes, bytes.toString()]) {
      expect(() => checkSame(parseFromSlice(type, input).value, expected)).not.toThrow();
    }
  });

  it("keeps the 64-bit ids of twitter.json exact", () => {
    const bytes = readData("corpus/twitter.json");
    const Feed = t.struct({ statuses: t.array(t.struct({ id: t.u64 })) });
    const written = [...bytes.toString().matchAll(/^ {6}"id": (\d+)/gm)].map(([, digits]) => ({ id: BigInt(digits) }));
    expect(written).toHaveLength(100);
    expect(parse(Feed, bytes, { ignoreUnknownFields: true }).statuses).toEqual(written);
  });
});

describeWithData("the JSON test suite", () => {
  const FOLDER = "json-test-suite/test_parsing";
  const Json = t.recursive(() => t.union([t.null, t.bool, t.f64, t.string, t.array(Json), t.record(Json)]));
  const options = { duplicateFieldBehavior: "useLast", numbers: "double", ignoreUnknownFields: true };
  const skips = (bytes) =>
    safeParse(t.struct({}), Buffer.concat([Buffer.from('{"x":'), bytes, Buffer.from("}")]), options).ok;
  const filesOf = (kind) => listData(FOLDER, RegExp(`^${kind}_`)).map((name) => [name, readData(`${FOLDER}/${name}`)]);

  it("accepts every y_ file, with the value that JSON.parse gives", () => {
    expect(filesOf("y").length).toBeGreaterThan(90);
    for (const [name, bytes] of filesOf("y")) {
      expect([validate(bytes), skips(bytes)], name).toEqual([true, true]);
      for (const type of [Json, t.any]) expect(parse(type, bytes, options), name).toEqual(JSON.parse(bytes.toString()));
    }
  });

  it("refuses every n_ file", () => {
    expect(filesOf("n").length).toBeGreaterThan(180);
    for (const [name, bytes] of filesOf("n")) {
      const verdicts = [Json, t.any, t.raw].map((type) => safeParse(type, bytes, options).ok);
      expect([validate(bytes), skips(bytes), ...verdicts], name).not.toContain(true);
    }
  });

  it("gives each i_ file one verdict on every path", () => {
    for (const [name, bytes] of filesOf("i")) expect(safeParse(t.any, bytes, options).ok, name).toBe(validate(bytes));
  });
});
