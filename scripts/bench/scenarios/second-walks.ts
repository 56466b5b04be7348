import { childBlueprints } from "../../../ts/interop/json-schema/blueprints/blueprint.ts";
import { Blueprints } from "../../../ts/interop/json-schema/blueprints/blueprint-of.ts";
import { judgeOf } from "../../../ts/interop/json-schema/checking/judge.ts";
import { reachable } from "../../../ts/interop/json-schema/graph.ts";
import { childNodes, type SchemaNode } from "../../../ts/interop/json-schema/reading/node.ts";
import { readSchema } from "../../../ts/interop/json-schema/reading/read-schema.ts";
import { storeSchemas } from "../imported.ts";
import type { Probe } from "../scenario.ts";

/** Whether judging by it goes through all the members or elements of a value, and not only a few that it names. */
function loops(node: SchemaNode): boolean {
  const judge = judgeOf(node);
  judge.prepare();
  const { members, list, composites, logic } = judge;
  if ((members !== undefined && members.few === undefined) || node.rules.uniqueItems) return true;
  const others = [list?.rest, list?.contains, composites, logic?.unevaluatedItems, logic?.unevaluatedProperties];
  return others.some((keyword) => keyword !== undefined);
}

/** All that the core and the rules of `t.check` leave unchecked, or nothing if the schema needs another document. */
function residueOf(schema: object, remotes: ReadonlyMap<string, object>): SchemaNode[] | undefined {
  try {
    const root = new Blueprints("reading").intersect([readSchema(schema, { remotes })]);
    return [...reachable([root], childBlueprints)].flatMap(({ residue }) => residue);
  } catch (error) {
    if ((error as { code?: string }).code === "UnsupportedSchema") return undefined;
    throw error;
  }
}

export default {
  title: "percent of published schemas, by what is left to check once a value is built",
  cases: ["schemastore"],
  async measure(_, host) {
    const schemas = await storeSchemas(host);
    // The store serves each under these addresses. Nothing is fetched.
    const addresses = (name: string): string[] =>
      ["json", "www"].flatMap((site) => ["", ".json"].map((end) => `https://${site}.schemastore.org/${name}${end}`));
    const remotes = new Map([...schemas].flatMap(([name, schema]) => addresses(name).map((url) => [url, schema])));
    const residues = [...schemas.values()].map((schema) => residueOf(schema, remotes)).filter((one) => !!one);
    const clean = residues.filter((residue) => residue.length === 0).length;
    const walking = residues.filter((residue) => [...reachable(residue, childNodes)].some(loops)).length;
    const percent = (count: number): number => (100 * count) / residues.length;
    return {
      schemas: residues.length,
      "no second walk": percent(clean),
      "only a few named values": percent(residues.length - clean - walking),
      "whole objects or arrays": percent(walking),
    };
  },
} satisfies Probe;
