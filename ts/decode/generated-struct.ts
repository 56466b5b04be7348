// Code for a struct that is used often. With each key and each decoder spelt out, the engine inlines them all.

import { binder, generate, literal, MOST_GENERATED_FIELDS, MOST_GENERATED_LEVELS } from "../base/dynamic-code.ts";
import { isPlainObject } from "../base/errors/describe.ts";
import { Flags } from "../base/generated/abi.ts";
import type { Field } from "../definitions/fields.ts";
import { inlineTest } from "../definitions/inline-tests.ts";
import type { Decoder } from "./decoding.ts";

/** The code handles an object with all required fields under their main keys, and passes any other to `general`. */
export function generatedDecoder(
  fields: readonly Field[],
  decoders: readonly Decoder[],
  general: Decoder,
): Decoder | undefined {
  const isUsual = ({ name, default: fallback }: Field): boolean => !(name in Object.prototype) && !fallback?.isHook;
  if (fields.length === 0 || fields.length > MOST_GENERATED_FIELDS || !fields.every(isUsual)) return undefined;
  const bindings = new Map<string, unknown>(
    Object.entries({ general, isPlainObject, own: Object.prototype.hasOwnProperty }),
  );
  let [cases, lacking, steps, members, stores] = ["", "false", "", "", ""];
  for (const [index, { name, keys, optional, definition, default: fallback }] of fields.entries()) {
    const [v, key] = [`v${index}`, literal(keys[0])];
    bindings.set(`decode${index}`, decoders[index]).set(`make${index}`, fallback?.make);
    cases += `case ${key}: ${v} = object[key]; break;`;
    if (!optional) lacking += ` || ${v} === undefined`;
    const isPlain = inlineTest(definition, v, binder(bindings)) ?? false;
    steps += `let r${index}; if (${isPlain}) r${index} = ${v}; else if (${v} !== undefined) { r${index} = decode${index}(${v}, run, depth - 1);
if (issues.length > count) { if (run.under(${key}, count)) return; count = issues.length; } }`;
    if (fallback) steps += ` else r${index} = make${index}();`;
    const store = `result[${literal(name)}] = r${index};`;
    if (optional && !fallback) stores += `if (${v} !== undefined) ${store}`;
    else if (stores === "") members += `${literal(name)}: r${index},`;
    else stores += store;
  }
  const source = `(object, run, depth) => {
if (typeof object !== "object" || object === null || run.isShapeOnly || (run.flags & ${Flags.nullAsMissing}) !== 0 ||
depth === 0 || run.settings.maxDepth - depth > ${MOST_GENERATED_LEVELS} || Array.isArray(object) || !isPlainObject(object)) return general(object, run, depth);
let ${fields.map((_, index) => `v${index}`)};
for (const key in object) if (own.call(object, key)) switch (key) { ${cases} default: return general(object, run, depth); }
if (${lacking}) return general(object, run, depth);
const { issues } = run; let count = issues.length;
${steps}
const result = { ${members} }; ${stores} return result; }`;
  return generate(source, bindings);
}
