import { describe, expect, it } from "vitest";
import { parse, safeParse, t } from "zigjson";
import { fromJsonSchema, generateTypeScript, inferSchema } from "zigjson/schema";
import { BEYOND_ZIG, FIXTURES, PET_STORE, SCATTERED } from "../interop/schema/fixtures.ts";
import { loadGenerated } from "../interop/schema/load-generated.ts";
import { randomFlaggedCase } from "../interop/schema/random-flags.ts";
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

it("type-checks for random schemas with any flags", () => {
  const random = seededRandom(Number(process.env.SCHEMA_SEED ?? 2));
  const sources = Array.from({ length: 300 }, () => {
    const { schema, shared, flags } = randomFlaggedCase(random, 0);
    return generateTypeScript(schema, { ...shared, ...flags });
  });
  expect(typeErrors(sources)).toEqual([]);
});

it("type-checks with schemas that are named as globals and as the module's helpers are", () => {
  const names =
    "Array Date Error Json JsonNumber Map Parameters Pick Presence Record Required String Struct T Key Value";
  const properties = { made_at: { type: "string", format: "date-time" }, id: { type: "integer", readOnly: true } };
  const struct = () => ({ type: "object", properties: { ...properties }, additionalProperties: false });
  const schemas = Object.fromEntries(names.split(" ").map((name) => [name, struct()]));
  schemas.Tested = { oneOf: [struct(), { type: "object", minProperties: 1 }] };
  const variants = [{}, { dates: true }, { rename: "camelCase", direction: "request" }];
  const sources = variants.map((flags) => generateTypeScript({ openapi: "3.1.0", components: { schemas } }, flags));
  expect(typeErrors(sources)).toEqual([]);
});

describe("a generated struct", () => {
  const properties = {
    id: { type: "integer", format: "int64" },
    made_at: { type: "string", format: "date-time" },
    score: { type: "number" },
    note: { type: ["string", "null"] },
    author: { type: "object", properties: { name: { type: "string" } }, required: ["name"] },
  };
  const schema = { title: "Post", type: "object", properties, required: ["id", "made_at", "score", "author"] };
  const errorsIn = (flags, usage) =>
    typeErrors([
      `${generateTypeScript(schema, flags)}
      import type * as z from "zigjson";
      export type InputOf<Of extends z.Type> = z.InferInput<Of>;
      type Same<A, B> = [A, B, keyof A, keyof B] extends [B, A, keyof B, keyof A] ? true : false;
      const same = <A, B>(verdict: Same<A, B>) => verdict;
      ${usage}`,
    ]);

  it("keeps the static types that a program may derive from it", () => {
    const usage = `
      const [Short, Loose, More] = [t.pick(Post, ["id", "note"]), t.partial(Author), t.extend(Author, { age: t.u8 })] as const;
      const [Rows, Nested] = [t.columns(Post), t.pick(Post.fields.author, ["name"])] as const;
      same<z.Infer<typeof Post>, Post>(true);
      same<z.Infer<typeof Short>, { id: bigint; note?: string | null }>(true);
      same<z.Infer<typeof Loose>, { name?: string }>(true);
      same<z.Infer<typeof More>, { name: string; age: number }>(true);
      same<z.Infer<typeof Nested>, { name: string }>(true);
      same<z.Infer<typeof Rows>["columns"]["score"], Float64Array>(true);
      same<z.Infer<typeof Rows>["columns"]["note"], (string | null | undefined)[]>(true);
      same<InputOf<typeof Post>["id"], number | bigint>(true);
      same<InputOf<typeof Short>, { id: number | bigint; note?: string | null }>(true);`;
    expect(errorsIn({}, usage)).toEqual([]);
  });

  it("has the fields and types that the flags ask for", () => {
    const usage = `same<Pick<Post, "id" | "madeAt">, { id: number; madeAt: Date }>(true);`;
    expect(errorsIn({ rename: "camelCase", dates: true, integers: "number" }, usage)).toEqual([]);
    expect(errorsIn({ dates: true }, `same<InputOf<typeof Post>["made_at"], string>(true);`)).toEqual([]);
  });

  it.each([
    ["score: number;", "score: string;"],
    ["note?: string | null;", "note: string | null;"],
    ["score: number;", "score: number; more: number;"],
  ])("is held to its interface, if %s is edited into %s", (before, after) => {
    expect(typeErrors([generateTypeScript(schema).replace(before, after)])).toHaveLength(1);
  });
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
