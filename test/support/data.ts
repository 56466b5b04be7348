import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, it } from "vitest";

const root = fileURLToPath(new URL("../../../shared/data/", import.meta.url));

export const dataPath = (path) => root + path;
export const readData = (path) => readFileSync(dataPath(path));
export const listData = (folder, pattern = /\.json$/) =>
  readdirSync(dataPath(folder))
    .filter((name) => pattern.test(name))
    .sort();

/** A suite that needs the public test data. Without it the suite says that it was skipped; in CI it fails. */
export function describeWithData(name, suite) {
  if (existsSync(root)) return describe(name, suite);
  if (process.env.CI === "true" && !process.env.ZIGJSON_DATA_OPTIONAL) {
    return it(name, () => {
      throw new Error("The public test data is missing from ../shared/data");
    });
  }
  console.warn(`Skipped "${name}": the public test data is not in ../shared/data`);
  return it.skip(name, () => {});
}
