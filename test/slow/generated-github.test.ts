import { describe, expect, it } from "vitest";
import { safeParse, stringify } from "zigjson";
import { fromOpenApi, generateTypeScript } from "zigjson/schema";
import { bodiesOf, GITHUB_API, pascalCase } from "../../scripts/bench/github-api.ts";
import { requireTool } from "../../scripts/runtimes/tools.ts";
import { loadGenerated } from "../interop/schema/load-generated.ts";

const document = requireTool(GITHUB_API);
const bodies = bodiesOf(document);
const ALL_FLAGS = { rename: "camelCase", dates: true, integers: "bigint" };

/** The document in which each body is a named schema too, and no format but `date-time` is left for `formats`. */
function withBodies(keepsAllFormats) {
  const schemas = Object.fromEntries(bodies.map(({ name, schema }) => [`body.${name}`, schema]));
  const whole = {
    ...document,
    components: { ...document.components, schemas: { ...document.components.schemas, ...schemas } },
  };
  const isDropped = (key, value) => key === "format" && typeof value === "string" && value !== "date-time";
  return JSON.parse(JSON.stringify(whole), (key, value) =>
    !keepsAllFormats && isDropped(key, value) ? undefined : value,
  );
}

describe.each([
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
])("GitHub's REST description, generated with %j", (flags) => {
  it("gives the verdicts of fromOpenApi on every example, and reads again what it writes", () => {
    const generated = loadGenerated(generateTypeScript(document, { operations: true, ...flags }));
    const reference = withBodies(flags.formats);
    const formats = flags.formats;
    const imported = Object.fromEntries(
      ["request", "response", undefined].map((direction) => [
        direction,
        fromOpenApi(reference, { direction, formats }),
      ]),
    );
    const isChosen = ({ name }) =>
      flags.only?.some((id) => name.replace(/Re(quest|sponse)\d*$/, "") === pascalCase(id)) ?? true;
    const cases = bodies.filter(isChosen).flatMap(({ name, direction, schema, examples }) => {
      const body = {
        name,
        type: generated[`${name}Body`] ?? generated[name],
        judge: imported[direction][`body.${name}`],
      };
      const named = flags.only ? undefined : schema.$ref?.split("/").at(-1);
      const component = named && {
        name: named,
        type: generated[pascalCase(named.slice(0, 60))],
        judge: imported[flags.direction][named],
      };
      return examples.flatMap((example) =>
        [body, component ?? []].flat().map((one) => ({ ...one, text: JSON.stringify(example) })),
      );
    });
    const verdicts = cases.map(({ name, type, judge, text }) => {
      const { ok, value, error } = safeParse(type, text);
      expect.soft(ok, `${name}: ${error?.message}`).toBe(safeParse(judge, text).ok);
      if (ok) expect.soft(safeParse(type, stringify(type, value)).value, name).toEqual(value);
      return ok;
    });
    console.log(flags, verdicts.length, verdicts.filter((ok) => ok).length);
  });
});
