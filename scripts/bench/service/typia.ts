// typia makes its validators from TypeScript types while a program is compiled. This writes those types and compiles them.

import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type TypeScript from "typescript";

/** Within the benchmark's own packages, where typia's runtime helpers can be found. */
const SOURCE = resolve("scripts/bench/packages/node_modules/validators.ts");

const TAGS = "minimum maximum minLength maxLength minItems maxItems pattern format".split(" ");

/** As much of JSON Schema as the service's types export. */
export interface Schema {
  readonly type?: string | string[];
  readonly const?: unknown;
  readonly enum?: unknown[];
  readonly oneOf?: Schema[];
  readonly anyOf?: Schema[];
  readonly items?: Schema;
  readonly properties?: Record<string, Schema>;
  readonly required?: string[];
}

function typeOf(schema: Schema): string {
  const { type, items, properties = {}, required } = schema;
  const members = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  const arms =
    members?.map((member) => JSON.stringify(member)) ??
    (schema.oneOf ?? schema.anyOf)?.map(typeOf) ??
    (Array.isArray(type) ? type.map((each) => typeOf({ ...schema, type: each })) : undefined);
  if (arms !== undefined) return `(${arms.join(" | ")})`;
  if (type === "null" || type === "boolean") return type;
  if (type === "object") {
    const fields = Object.entries(properties).map(([key, field]) => [key, required?.includes(key), typeOf(field)]);
    return `{ ${fields.map(([key, isRequired, field]) => `${key}${isRequired ? "" : "?"}: ${field};`).join(" ")} }`;
  }
  const base = items ? `Array<${typeOf(items)}>` : type === "integer" ? 'number & tags.Type<"int64">' : type;
  const tags = Object.entries(schema)
    .filter(([keyword]) => TAGS.includes(keyword))
    .map(([keyword, limit]) => `tags.${keyword[0].toUpperCase()}${keyword.slice(1)}<${JSON.stringify(limit)}>`);
  return `(${[base, ...tags].join(" & ")})`;
}

export function typiaValidators(schemas: readonly Schema[]): ((value: unknown) => boolean)[] {
  const require = createRequire(SOURCE);
  const ts: typeof TypeScript = require("typescript");
  const calls = schemas.map((schema) => `typia.createIs<${typeOf(schema)}>()`);
  writeFileSync(SOURCE, `import typia, { type tags } from "typia";\nexport default [${calls.join(",\n")}];\n`);
  const options = { strict: true, esModuleInterop: true, module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022 };
  const program = ts.createProgram([SOURCE], options);
  const addDiagnostic = ({ messageText }: TypeScript.Diagnostic): never => {
    throw new Error(`typia refuses a type: ${messageText}`);
  };
  const transform = require("typia/lib/transform").default(program, {}, { addDiagnostic });
  program.emit(program.getSourceFile(SOURCE), undefined, undefined, false, { before: [transform] });
  return require(SOURCE.replace(/ts$/, "js")).default;
}
