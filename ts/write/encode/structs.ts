import {
  binder,
  canGenerate,
  generate,
  literal,
  MOST_GENERATED_FIELDS,
  MOST_GENERATED_LEVELS,
  warmUp,
} from "../../base/dynamic-code.ts";
import { isObject, tagOf } from "../../base/errors/describe.ts";
import { JsonNumber } from "../../base/json-number.ts";
import { put } from "../../base/objects.ts";
import { unwrap } from "../../definitions/definition.ts";
import type { Field } from "../../definitions/fields.ts";
import { inlineTest } from "../../definitions/inline-tests.ts";
import type { Members } from "./collections.ts";
import { type Encoder, type Encoding, within } from "./encoding.ts";

/** The field is simply left out when it holds `undefined`. */
export function skipsUndefined(field: Field): boolean {
  return field.markedOptional && unwrap(field.definition).kind !== "void";
}

const CONTAINERS =
  /^(?:Promise|Date|RegExp|Response|Headers|FormData|URLSearchParams|\w*(?:Map|Set|Array|ArrayBuffer))$/;

/** In a struct that requires no field, a Map or a forgotten `await` would come out as `{}`. */
export function isContainer(object: object): boolean {
  return object.constructor !== Object && (object instanceof JsonNumber || CONTAINERS.test(tagOf(object)));
}

/** Matches an integer key, which an object would move to its front. */
const INDEX = /^\d+$/;

/** `parts` has one for each field, and then one for the members that are kept, if any are. */
export function structEncoder(fields: readonly Field[], parts: readonly Encoder[]): Encoder {
  const requiresNone = fields.every((field) => field.markedOptional);
  const hasIndex = fields.some(({ writeKey }) => INDEX.test(writeKey));
  const general: Encoder = (object, run, depth) => {
    if (!isObject(object) || (requiresNone && isContainer(object))) return undefined;
    const [inner, result] = [within(depth), {}];
    for (let index = 0; index < fields.length; index++)
      if (!addField(result, fields[index], parts[index], object, run, inner)) return undefined;
    if (parts.length > fields.length && !addKept(result, fields, parts[fields.length], object, run, inner))
      return undefined;
    return hasIndex ? run.rough(result) : result;
  };
  let generated: Encoder | undefined;
  let uses = 0;
  return (value, run, depth) => {
    if (generated !== undefined) return generated(value, run, depth);
    const isDue = ++uses === warmUp.values && !requiresNone && !hasIndex && parts.length === fields.length;
    if (isDue && canGenerate()) generated = generatedEncoder(fields, parts, general);
    return general(value, run, depth);
  };
}

function addField(
  result: Members,
  field: Field,
  encode: Encoder,
  object: Members,
  run: Encoding,
  depth: number,
): boolean {
  const { name } = field;
  const isOwnOnly = name in Object.prototype;
  const member = isOwnOnly && !Object.hasOwn(object, name) ? undefined : object[name];
  if (member === undefined) {
    if (skipsUndefined(field)) return true;
    if (!(isOwnOnly ? Object.hasOwn(object, name) : name in object)) return field.markedOptional;
  }
  if (member === null && run.options.emitNullOptionalFields === false && field.optional && !field.default) return true;
  const json = encode(member, run, depth);
  put(result, field.writeKey, json);
  return json !== undefined;
}

function addKept(
  result: Members,
  fields: readonly Field[],
  encode: Encoder,
  object: Members,
  run: Encoding,
  depth: number,
): boolean {
  return Object.entries(object).every(([key, member]) => {
    if (member === undefined || fields.some(({ name }) => name === key)) return true;
    const json = fields.some(({ keys }) => keys.includes(key)) ? undefined : encode(member, run, depth);
    put(INDEX.test(key) ? run.rough(result) : result, key, json);
    return json !== undefined;
  });
}

/** Code for a struct that is used often. With each name and each part spelt out, the engine inlines them all. */
function generatedEncoder(fields: readonly Field[], parts: readonly Encoder[], general: Encoder): Encoder | undefined {
  const isPlain = (field: Field): boolean =>
    !(field.name in Object.prototype || field.writeKey in Object.prototype) &&
    field.markedOptional === skipsUndefined(field);
  if (fields.length > MOST_GENERATED_FIELDS || !fields.every(isPlain)) return undefined;
  const bindings = new Map<string, unknown>([["general", general]]);
  let [reads, lacking, steps, members] = ["", "false", "", ""];
  for (const [index, { name, writeKey, markedOptional, definition }] of fields.entries()) {
    const v = `v${index}`;
    bindings.set(`encode${index}`, parts[index]);
    reads += `let ${v} = object[${literal(name)}];`;
    if (!markedOptional) lacking += ` || ${v} === undefined`;
    const isOwnJson = inlineTest(definition, v, binder(bindings)) ?? false;
    steps += `if (!(${isOwnJson}) && ${v} !== undefined && (${v} = encode${index}(${v}, run, depth - 1)) === undefined) return;`;
    members += `${literal(writeKey)}: ${v},`;
  }
  // `JSON.stringify` leaves out the members that hold `undefined`.
  const source = `(object, run, depth) => {
if (typeof object !== "object" || object === null || Array.isArray(object) || depth === 0 ||
run.maxDepth - depth > ${MOST_GENERATED_LEVELS} || run.options.emitNullOptionalFields === false) return general(object, run, depth);
${reads}
if (${lacking}) return general(object, run, depth);
${steps}
return { ${members} }; }`;
  return generate(source, bindings);
}
