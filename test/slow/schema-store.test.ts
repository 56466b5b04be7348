import Ajv4 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { expect, it } from "vitest";
import { parse, safeParse, stringify, t } from "zigjson";
import { fromJsonSchema, generateTypeScript } from "zigjson/schema";
import { loadGenerated } from "../interop/schema/load-generated.ts";
import { declaredPart, store } from "../interop/schema/store.ts";
import { describeWithData } from "../support/data.ts";
import { errorOf } from "../support/errors.ts";
import { typeErrors } from "../support/type-errors.ts";

/** Its `$ref` names a document that the store does not hold. */
const INCOMPLETE = "circleciconfig";
/** In the folder of valid samples, but its `date-time` has no offset. ajv refuses it too. */
const MISFILED = "valid/webjob-publish-settings/scheduled.json";

describeWithData("SchemaStore", () => {
  const complete = () => {
    const { entries, options } = store();
    return { entries: entries.filter(({ name }) => name !== INCOMPLETE), options };
  };

  it("has every verdict agree with the sample's folder, and no value change", () => {
    const { entries, options } = complete();
    const wrong = entries.flatMap(({ schema, valid, invalid }) => {
      const type = fromJsonSchema(schema, options);
      const [taken, refused] = [invalid.filter(({ bytes }) => safeParse(type, bytes).ok), []];
      for (const sample of valid) {
        const { ok, value } = safeParse(type, sample.bytes);
        const json = parse(t.any, sample.bytes);
        if (ok) expect([value, parse(t.any, stringify(type, value))], sample.name).toEqual([json, json]);
        else refused.push(sample);
      }
      return [...taken, ...refused].map(({ name }) => name);
    });
    expect(entries.length).toBeGreaterThan(200);
    expect(wrong).toEqual([MISFILED]);
  });

  it("has a reason for each exception", () => {
    const { entries, options } = store();
    const { schema } = entries.find(({ name }) => name === INCOMPLETE);
    expect(errorOf(() => fromJsonSchema(schema, options)).message).toContain("pass that in remotes");
    const misfiled = entries.find(({ name }) => MISFILED.includes(`/${name}/`));
    const validate = addFormats(new Ajv4({ strict: false })).compile(misfiled.schema);
    expect(validate(JSON.parse(misfiled.valid.find(({ name }) => name === MISFILED).bytes))).toBe(false);
  });

  it("gives TypeScript that compiles, judges alike, and keeps every declared member", () => {
    const { entries, options } = complete();
    const sources = entries.map(({ name, schema, valid, invalid }) => {
      const source = generateTypeScript(schema, { ...options, name: "Top" });
      const { Top } = loadGenerated(source);
      for (const sample of valid.filter((one) => one.name !== MISFILED)) {
        const { value, error } = safeParse(Top, sample.bytes);
        const read = error?.message ?? declaredPart(schema, options, JSON.parse(stringify(t.any, value)));
        expect.soft(read, sample.name).toEqual(declaredPart(schema, options, JSON.parse(sample.bytes)));
      }
      expect.soft(invalid.filter(({ bytes }) => safeParse(Top, bytes).ok).map((one) => one.name)).toEqual([]);
      return [name, source];
    });
    expect(typeErrors(Object.fromEntries(sources))).toEqual([]);
  });
});
