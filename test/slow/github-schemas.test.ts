import { createRequire } from "node:module";
import Ajv from "ajv";
import { expect, it } from "vitest";
import { safeParse } from "zigjson";
import { fromJsonSchema, fromOpenApi, generateTypeScript, generateZig } from "zigjson/schema";
import { requireTool } from "../../scripts/runtimes/tools.ts";
import { loadGenerated } from "../interop/schema/load-generated.ts";

const require = createRequire(import.meta.url);
const newAjv = () =>
  new Ajv({
    strict: false,
    validateSchema: false,
    validateFormats: false,
    inlineRefs: false,
    code: { optimize: false },
  });

/** Says where the verdicts differ, and how many values were accepted. */
function compare(cases) {
  const verdicts = cases.map(({ name, type, judge, value }) => {
    const result = safeParse(type, JSON.stringify(value));
    if (result.ok) expect(result.value, name).toEqual(value);
    return { name, ours: result.ok, theirs: judge(value) };
  });
  return {
    differing: verdicts.filter(({ ours, theirs }) => ours !== theirs),
    accepted: verdicts.filter(({ ours }) => ours).length,
  };
}

it("agrees with ajv on GitHub's webhook messages", () => {
  const schema = require("@octokit/webhooks-schemas");
  const [type, judge] = [fromJsonSchema(schema), newAjv().compile(schema)];
  const events = require("@octokit/webhooks-examples");
  const { differing, accepted } = compare(
    events.flatMap(({ name, examples }) => examples.map((value) => ({ name, type, judge, value }))),
  );
  expect(differing).toEqual([]);
  expect(accepted).toBeGreaterThan(250);
});

/** For ajv, which takes `nullable` only beside a `type`, and then lets no `null` past an `enum` or a choice. */
function withPlainNulls(document) {
  return JSON.parse(JSON.stringify(document), (_, schema) => {
    if (typeof schema?.nullable !== "boolean") return schema;
    const { nullable, ...rest } = schema;
    return nullable ? { anyOf: [rest, { type: "null" }] } : rest;
  });
}

const restDescription = () => requireTool("@octokit/openapi/generated/api.github.com.json");

it("imports GitHub's REST description whole, and agrees with ajv on its examples", () => {
  const document = restDescription();
  const types = { ...fromOpenApi(document) };
  const ajv = newAjv().addSchema({ components: withPlainNulls({ schemas: document.components.schemas }) }, "github");
  const cases = new Map();
  JSON.stringify([document.paths, document.components.responses], (_, media) => {
    const $ref = media?.schema?.$ref;
    for (const example of $ref?.startsWith("#/components/schemas/") ? Object.values(media.examples ?? {}) : []) {
      const { value } = example.$ref ? document.components.examples[example.$ref.split("/").at(-1)] : example;
      const name = $ref.split("/").at(-1);
      if (value !== undefined)
        cases.set(name + JSON.stringify(value), {
          name,
          type: types[name],
          judge: ajv.getSchema(`github${$ref}`),
          value,
        });
    }
    return media;
  });
  const { differing, accepted } = compare([...cases.values()]);
  expect(differing).toEqual([]);
  expect(accepted).toBeGreaterThan(300);
  expect(Object.values(types).filter((type) => safeParse(type, "{}").error?.code === "UnsupportedSchema")).toEqual([]);
});

it.each(["request", "response"])("still takes the examples of GitHub's REST description as a %s", (direction) => {
  const document = restDescription();
  const [plain, directed] = [{ ...fromOpenApi(document) }, { ...fromOpenApi(document, { direction }) }];
  const texts = Object.entries(document.components.examples).flatMap(([name, { value }]) =>
    name in plain && safeParse(plain[name], JSON.stringify(value)).ok ? [[name, JSON.stringify(value)]] : [],
  );
  expect(texts.length).toBeGreaterThan(100);
  expect(texts.filter(([name, text]) => !safeParse(directed[name], text).ok).map(([name]) => name)).toEqual([]);
});

it("generates code for all of GitHub's REST description", () => {
  const document = restDescription();
  const { SimpleUser } = loadGenerated(generateTypeScript(document));
  expect(safeParse(SimpleUser, JSON.stringify(document.components.examples["simple-user-items"].value[0])).ok).toBe(
    true,
  );
  expect(generateZig(document)).toContain("pub fn parseSimpleUser(");
});
