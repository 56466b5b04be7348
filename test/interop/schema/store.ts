import { existsSync } from "node:fs";
import { reachable } from "../../../ts/interop/json-schema/graph.ts";
import { inPlaceChildren } from "../../../ts/interop/json-schema/reading/node.ts";
import { compilePattern } from "../../../ts/interop/json-schema/reading/patterns.ts";
import { readSchema } from "../../../ts/interop/json-schema/reading/read-schema.ts";
import { dataPath, listData, readData } from "../../support/data.ts";

const samplesIn = (folder) =>
  existsSync(dataPath(folder))
    ? listData(folder).map((file) => ({ name: `${folder}/${file}`.slice(12), bytes: readData(`${folder}/${file}`) }))
    : [];

/** SchemaStore's schemas with their samples, and options under which each can refer to the others. */
export function store() {
  const entries = listData("schemastore/schemas").map((file) => {
    const name = file.slice(0, -".json".length);
    return {
      name,
      schema: JSON.parse(readData(`schemastore/schemas/${file}`).toString()),
      valid: samplesIn(`schemastore/valid/${name}`),
      invalid: samplesIn(`schemastore/invalid/${name}`),
    };
  });
  // The store serves each under these addresses. Nothing is fetched.
  const hosts = ["https://json.schemastore.org", "https://www.schemastore.org"];
  const remotes = new Map(
    entries.flatMap(({ name, schema }) =>
      hosts.flatMap((host) => [`${host}/${name}`, `${host}/${name}.json`].map((address) => [address, schema])),
    ),
  );
  return { entries, options: { remotes, formats: true } };
}

const nodesBySchema = new WeakMap();

/** `value` without the members of which no part of the schema that might apply says anything. */
export function declaredPart(schema, options, value) {
  if (typeof schema === "boolean") return pruned([], value);
  if (!nodesBySchema.has(schema)) nodesBySchema.set(schema, readSchema(schema, options));
  return pruned([nodesBySchema.get(schema)], value);
}

function pruned(nodes, value) {
  if (typeof value !== "object" || value === null) return value;
  const all = [...reachable(nodes, inPlaceChildren)].map(({ rules }) => rules);
  const declaring = (key) =>
    all.flatMap((rules) => {
      if (Array.isArray(value)) return rules.prefixItems?.[key] ?? rules.items ?? [];
      const matching = [...(rules.patternProperties ?? [])].filter(([pattern]) => compilePattern(pattern).test(key));
      const named = [rules.properties?.get(key) ?? [], matching.map(([, node]) => node)].flat();
      return named.length > 0 ? named : (rules.additionalProperties ?? []);
    });
  if (Array.isArray(value)) return value.map((item, at) => pruned(declaring(at), item));
  const members = Object.entries(value).filter(([key]) => declaring(key).length > 0);
  return Object.fromEntries(members.map(([key, member]) => [key, pruned(declaring(key), member)]));
}
