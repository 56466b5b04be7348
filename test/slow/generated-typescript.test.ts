import { expect, it } from "vitest";
import { parse, safeParse, t } from "zigjson";
import { fromJsonSchema, generateTypeScript, inferSchema } from "zigjson/schema";
import { BEYOND_ZIG, FIXTURES, PET_STORE, SCATTERED } from "../interop/schema/fixtures.ts";
import { loadGenerated } from "../interop/schema/load-generated.ts";
import { randomCase } from "../interop/schema/random-schemas.ts";
import { declaredPart } from "../interop/schema/store.ts";
import { describeWithData, listData, readData } from "../support/data.ts";
import { seededRandom } from "../support/random.ts";
import { typeErrors } from "../support/type-errors.ts";

it("type-checks for every kind of schema", () => {
  const schemas = Object.values({ ...FIXTURES, ...BEYOND_ZIG, ...SCATTERED }).map(({ schema }) => schema);
  schemas.push(PET_STORE);
  expect(typeErrors(schemas.map((schema) => generateTypeScript(schema)))).toEqual([]);
});

it("type-checks for random schemas, judges as the importer does, and keeps every declared member", () => {
  const random = seededRandom(Number(process.env.SCHEMA_SEED ?? 1));
  const sources = Array.from({ length: 300 }, () => {
    const { schema, texts } = randomCase(random, 30);
    const source = generateTypeScript(schema, { name: "Top" });
    const [generated, imported] = [loadGenerated(source).Top, fromJsonSchema(schema)];
    for (const text of texts) {
      const [actual, expected] = [generated, imported].map((type) => {
        const { ok, value } = safeParse(type, text);
        return ok ? declaredPart(schema, {}, value) : "refused";
      });
      expect.soft(actual, `${JSON.stringify(schema)} ${text}`).toEqual(expected);
    }
    return source;
  });
  expect(typeErrors(sources)).toEqual([]);
});

it("gives the static types of the schema, as fromStandardSchema does", () => {
  const usage = `${generateTypeScript(FIXTURES.discriminated.schema)}
    import { fromStandardSchema } from "zigjson/schema";
    import { z } from "zod";
    export const pets: Root = [{ kind: "cat", lives: 1 }, { kind: "pup" }];
    export const stray: Root = [{ kind: "cat" }];
    const Length = fromStandardSchema(z.string().transform((text) => text.length));
    export const length: Infer<typeof Length> = "1";`;
  expect(typeErrors([usage])).toEqual([
    expect.stringContaining("Property 'lives' is missing"),
    expect.stringContaining("'string' is not assignable to type 'number'"),
  ]);
});

it("makes a field optional whose zod schema is", () => {
  const usage = `import { type Infer, type Type, t } from "zigjson";
    import { fromStandardSchema } from "zigjson/schema";
    import { z } from "zod";
    const Row = t.struct({ note: fromStandardSchema(z.string().optional()), id: fromStandardSchema(z.int().default(1)) });
    export const wrap = <T>(schema: z.ZodType<T>): Type<T> => fromStandardSchema(schema);
    export const note: Type<string | undefined> = fromStandardSchema(z.string().optional());
    export const rows: Infer<typeof Row>[] = [{ id: 1 }, { note: "" }];`;
  expect(typeErrors([usage])).toEqual([expect.stringContaining("Property 'id' is missing")]);
});

/** An inferred 64-bit field is a bigint however small its value, where `t.any` gives a number. */
const withIntegersAsText = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, member) =>
      typeof member === "bigint" || Number.isInteger(member) ? `${member}` : member,
    ),
  );

describeWithData("the corpus", () => {
  it("is read whole by the types that were inferred from it", () => {
    const files = listData("corpus").map((name) => [readData(`corpus/${name}`)]);
    const records = readData("corpus/amazon_cellphones.ndjson").toString().trim().split("\n");
    const sources = [...files, records].map((samples) => {
      const schema = inferSchema(samples);
      const source = generateTypeScript(schema);
      const [generated, imported] = [loadGenerated(source).Root, fromJsonSchema(schema)];
      for (const sample of samples) {
        expect(withIntegersAsText(parse(generated, sample))).toEqual(withIntegersAsText(parse(t.any, sample)));
        expect(parse(imported, sample)).toEqual(parse(t.any, sample));
      }
      return source;
    });
    expect(typeErrors(sources)).toEqual([]);
  });
});
