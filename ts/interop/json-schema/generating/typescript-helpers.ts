// The functions that the tests of a generated module call. Their names start with a small letter, as no type's does.
// A type may be named `Array`, though. A property that holds `undefined` is missing, as it is in writing.

export const HELPERS = {
  is: `function is(value: unknown, type: string): boolean {
  if (value instanceof jsonNumber) return is(value.valueOf(), type);
  if (typeof value === "bigint") return type === "number" || type === "integer";
  if (type === "integer") return typeof value === "number" && value % 1 === 0;
  return type === (value === null ? "null" : globalThis.Array.isArray(value) ? "array" : typeof value);
}`,
  isOneOf: `function isOneOf(value: unknown, listed: unknown[]): boolean {
  // Loosely, since 1 and 1n are the same number.
  return is(value, "number") ? listed.some((one) => is(one, "number") && one == value) : listed.includes(value);
}`,
  isOneTrue: `function isOneTrue(...verdicts: boolean[]): boolean {
  return verdicts.filter((verdict) => verdict).length === 1;
}`,
  member: `function member(holder: unknown, key: string | number): unknown {
  return (holder as { [key: string]: unknown })[key];
}`,
  has: `function has(holder: unknown, key: string | number): boolean {
  return member(holder, key) !== undefined && Object.prototype.hasOwnProperty.call(holder, key);
}`,
  keysOf: `function keysOf(object: unknown): string[] {
  return Object.keys(object as object).filter((key) => member(object, key) !== undefined);
}`,
  indexesOf: `function indexesOf(array: unknown): number[] {
  return (array as unknown[]).map((_, index) => index);
}`,
  sizeOf: `function sizeOf(value: unknown): number {
  if (typeof value === "string") return globalThis.Array.from(value).length;
  return globalThis.Array.isArray(value) ? value.length : keysOf(value).length;
}`,
};

export type Helper = keyof typeof HELPERS;

export const ANY_NUMBER = `/** A number that its schema does not call one, so a large integer stays exact. */
const anyNumber = t.custom(t.numberString, {
  parse: (text) => parse(t.any, text) as number | bigint,
  stringify: (value) => globalThis.String(value),
});`;

export const OMITTING = `/** Passes over these keys in reading, and leaves them out in writing. */
function omitting<T, Key extends string>(type: Type<T>, keys: Key[]) {
  const without = (value: unknown): never => {
    if (typeof value !== "object" || value === null || !keys.some((key) => key in value)) return value as never;
    return Object.fromEntries(Object.entries(value).filter(([key]) => !keys.includes(key as Key))) as never;
  };
  type Without<Each> = { [Name in keyof Each as Name extends Key ? never : Name]: Each[Name] };
  return t.custom(type, { parse: (value): Without<T> => without(value), stringify: without });
}`;

export function fitsHelper(enforcesFormats: boolean): string {
  return `/** A test for the rules that are not spelt out here. */
function fits(schema: object): (value: unknown) => true | string {
  const { validate } = fromJsonSchema(schema${enforcesFormats ? ", { formats: true }" : ""})["~standard"];
  return (value) => {
    const { issues } = validate(value);
    return issues === undefined || \`a value that fits the schema (\${issues[0]?.message})\`;
  };
}`;
}
