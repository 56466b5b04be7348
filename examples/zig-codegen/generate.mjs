// Prints the Zig types of a JSON Schema: `node generate.mjs config.schema.json`.

import { readFileSync } from "node:fs";
import { generateZig } from "zigjson/schema";

process.stdout.write(generateZig(JSON.parse(readFileSync(process.argv[2], "utf8"))));
