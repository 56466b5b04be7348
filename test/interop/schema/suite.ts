import { readdirSync } from "node:fs";
import { dataPath, listData, readData } from "../../support/data.ts";

const readJson = (path) => JSON.parse(readData(`json-schema-suite/${path}`).toString());

/** The groups of the JSON Schema Test Suite for a draft, each with the options that it needs. */
export function suiteGroups(draft) {
  const files = readdirSync(dataPath("json-schema-suite/remotes"), { recursive: true }).filter((file) =>
    file.endsWith(".json"),
  );
  // The suite names its remote documents by this address. Nothing is fetched.
  const remotes = Object.fromEntries(
    files.map((file) => [`http://localhost:1234/${file}`, readJson(`remotes/${file}`)]),
  );
  return listData(`json-schema-suite/tests/draft${draft}`).flatMap((file) =>
    readJson(`tests/draft${draft}/${file}`).map((group) => ({
      ...group,
      title: `${file}: ${group.description}`,
      options: { draft, remotes },
    })),
  );
}
