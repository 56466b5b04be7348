import { transformSync } from "esbuild";
import * as zigjson from "zigjson";
import * as schemaEntry from "zigjson/schema";

/** The exports of a generated TypeScript module. */
export function loadGenerated(source) {
  const module = { exports: {} };
  const { code } = transformSync(source, { loader: "ts", format: "cjs" });
  new Function("module", "require", code)(module, (name) => (name === "zigjson" ? zigjson : schemaEntry));
  return module.exports;
}
