import { expect, it } from "vitest";
import { safeParse, stringify } from "zigjson";
import { fromOpenApi, generateTypeScript } from "zigjson/schema";
import { bodiesOf, GITHUB_API, pascalCase } from "../../scripts/bench/github-api.ts";
import { requireTool } from "../../scripts/runtimes/tools.ts";
import { loadGenerated } from "../interop/schema/load-generated.ts";
import { typeErrors } from "../support/type-errors.ts";

const document = requireTool(GITHUB_API);
const bodies = bodiesOf(document);
const ALL_FLAGS = { rename: "camelCase", dates: true, integers: "bigint" };

/** The document in which each body is a named schema too, so that `fromOpenApi` gives a type for it. */
const reference = {
  ...document,
  components: {
    ...document.components,
    schemas: {
      ...document.components.schemas,
      ...Object.fromEntries(bodies.map(({ name, schema }) => [`body.${name}`, schema])),
    },
  },
};

/** For each example, the generated and the imported type of its body, and of the named schema that the body is. */
function casesWith({ only, direction, formats, ...flags }) {
  const generated = loadGenerated(
    generateTypeScript(document, { operations: true, only, direction, formats, ...flags }),
  );
  const [request, response, named] = ["request", "response", direction].map((one) =>
    fromOpenApi(reference, { direction: one, formats }),
  );
  const isChosen = ({ name }) => only?.map(pascalCase).includes(name.replace(/Re(quest|sponse)\d*$/, "")) ?? true;
  return bodies.filter(isChosen).flatMap(({ name, schema, examples, ...body }) => {
    const pairs = [
      [generated[`${name}Body`] ?? generated[name], { request, response }[body.direction][`body.${name}`]],
    ];
    const component = only ? undefined : schema.$ref?.split("/").at(-1);
    if (component) pairs.push([generated[pascalCase(component.slice(0, 60))], named[component]]);
    return pairs.flatMap(([type, judge]) => examples.map((one) => ({ name, type, judge, text: JSON.stringify(one) })));
  });
}

it.each([
  {},
  { rename: "camelCase" },
  { dates: true },
  { integers: "number" },
  { integers: "bigint" },
  { direction: "request" },
  { direction: "response" },
  { only: ["issues/create", "repos/get", "repos/get-content", "repos/create-repo-ruleset", "pulls/list"] },
  ALL_FLAGS,
  { ...ALL_FLAGS, formats: true },
])("gives the verdicts of fromOpenApi on all of GitHub's examples with %j, and reads what it writes", (flags) => {
  const verdicts = casesWith(flags).map(({ name, type, judge, text }) => {
    const { ok, value, error } = safeParse(type, text);
    expect.soft(ok, `${name}: ${error?.message}`).toBe(safeParse(judge, text).ok);
    if (ok) expect.soft(safeParse(type, stringify(type, value)).value, name).toEqual(value);
    return ok;
  });
  expect(verdicts.filter((ok) => ok).length).toBeGreaterThan(flags.only ? 5 : 1700);
  expect(verdicts.filter((ok) => !ok).length).toBeGreaterThan(flags.only ? 0 : 300);
});

it("gives every JSON request body a type", () => {
  const generated = loadGenerated(generateTypeScript(document, { operations: true }));
  const requests = bodies.filter(({ direction }) => direction === "request");
  expect(requests.filter(({ name }) => !(name in generated))).toEqual([]);
  expect(requests).toHaveLength(347);
});

it("type-checks with every flag, in lines that only a long name, address or string overflows", () => {
  const source = generateTypeScript(document, { operations: true, ...ALL_FLAGS });
  expect(source.split("\n").filter((line) => line.length > 120 && !/\S{70}|"[^"]{90,}"/.test(line))).toEqual([]);
  expect(typeErrors([source])).toEqual([]);
});
