import Ajv7 from "ajv";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import Ajv4 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { expect, it } from "vitest";
import { parse, safeParse, stringify, t } from "zigjson";
import { fromJsonSchema, generateTypeScript } from "zigjson/schema";
import { alterer } from "../interop/schema/altered.ts";
import { loadGenerated } from "../interop/schema/load-generated.ts";
import { declaredPart, store } from "../interop/schema/store.ts";
import { describeWithData } from "../support/data.ts";
import { errorOf } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";
import { typeErrors } from "../support/type-errors.ts";

/** Its `$ref` names a document that the store does not hold. */
const INCOMPLETE = "circleciconfig";
/** In the folder of valid samples, but its `date-time` has no offset. ajv refuses it too. */
const MISFILED = "valid/webjob-publish-settings/scheduled.json";

/** ajv, made to ignore what stands beside a `$ref` where the draft says so. Nothing if it needs other documents. */
function ajvFor(schema) {
  const [draft] = /-04|2019|2020|$/.exec(schema.$schema);
  const Ajv = { "-04": Ajv4, 2019: Ajv2019, 2020: Ajv2020 }[draft] ?? Ajv7;
  const alone = (_, part) =>
    typeof part?.$ref === "string" && !draft.startsWith("20") ? { ...part, type: undefined } : part;
  const options = { strict: false, validateSchema: false, validateFormats: false, logger: false, inlineRefs: false };
  // That option leaves `type` in force.
  const ajv = new Ajv({ ...options, ignoreKeywordsWithRef: !draft.startsWith("20"), code: { optimize: false } });
  try {
    return ajv.compile(JSON.parse(JSON.stringify(schema, alone)));
  } catch {
    return undefined;
  }
}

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

  it("agrees with ajv on altered samples", () => {
    const { entries, options } = complete();
    const random = seededRandom(5);
    const verdicts = entries.flatMap(({ name, schema, valid, invalid }) => {
      const samples = [...valid, ...invalid].flatMap(({ bytes }) => (bytes.length < 20_000 ? [JSON.parse(bytes)] : []));
      const judge = samples.length > 0 && ajvFor(schema);
      if (!judge) return [];
      const type = fromJsonSchema(schema, { remotes: options.remotes });
      return Array.from({ length: 200 }, alterer(random, schema, samples)).map((text) => {
        const { ok } = safeParse(type, text);
        expect.soft(ok, `${name}: ${text}`).toBe(judge(JSON.parse(text)));
        return ok;
      });
    });
    for (const verdict of [true, false]) expect(verdicts.filter((ok) => ok === verdict).length).toBeGreaterThan(10_000);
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
    const standalone = sources.filter(([, source]) => !source.includes('from "zigjson/schema"'));
    expect(standalone.length / sources.length).toBeGreaterThan(0.9);
  });

  it("gives TypeScript that agrees with the importer on altered samples", () => {
    const { entries, options } = complete();
    const random = seededRandom(6);
    const verdicts = entries.flatMap(({ name, schema, valid }) => {
      const samples = valid.flatMap(({ bytes }) => (bytes.length < 20_000 ? [JSON.parse(bytes)] : []));
      const source = generateTypeScript(schema, { ...options, name: "Top" });
      if (samples.length === 0 || !source.includes("test: (")) return [];
      const [imported, { Top }] = [fromJsonSchema(schema, options), loadGenerated(source)];
      return Array.from({ length: 200 }, alterer(random, schema, samples)).map((text) => {
        const { ok, error } = safeParse(Top, text);
        // A generated integer has one static type.
        if (error?.code !== "Overflow") expect.soft(ok, `${name}: ${text}`).toBe(safeParse(imported, text).ok);
        return ok;
      });
    });
    for (const verdict of [true, false]) expect(verdicts.filter((ok) => ok === verdict).length).toBeGreaterThan(3000);
  });
});
