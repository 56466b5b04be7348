import { type Definition, selfReferenceError } from "../../definitions/definition.ts";
import { reachableFrom } from "../../definitions/walk.ts";

const NULL = 1;
const BOOL = 2;
const NUMBER = 4;
const STRING = 8;
const ARRAY = 16;
const OBJECT = 32;
const ANY = 63;

/** The kinds of JSON that a type may read, as bits. It refuses a type that is its own arm or inner type. */
export function jsonKindsOf(definition: Definition, open: Set<Definition> = new Set()): number {
  switch (definition.kind) {
    case "recursive": {
      if (open.has(definition)) throw selfReferenceError();
      const kinds = jsonKindsOf(definition.resolve(), open.add(definition));
      open.delete(definition);
      return kinds;
    }
    case "union":
      return definition.arms.reduce((kinds, arm) => kinds | jsonKindsOf(arm, open), 0);
    case "nullable":
      return NULL | jsonKindsOf(definition.inner, open);
    case "custom":
    case "optional":
    case "field":
    case "check":
      return jsonKindsOf(definition.inner, open);
    case "fromTokens":
    case "any":
    case "raw":
    case "value":
      return ANY;
    case "enum":
      return NULL | BOOL | NUMBER | STRING;
    case "null":
      return NULL;
    case "bool":
      return BOOL;
    case "number":
      return definition.quoted ? NUMBER | STRING : NUMBER;
    case "string":
    case "bytes":
    case "date":
      return STRING;
    case "array":
    case "set":
    case "typedArray":
    case "tuple":
    case "columns":
      return ARRAY;
    default:
      return OBJECT;
  }
}

/** For each arm of a union, whether what it writes may be read back as another value. */
export function doubtfulArms(arms: readonly Definition[]): boolean[] {
  let earlier = 0;
  return arms.map((arm) => {
    const kinds = jsonKindsOf(arm);
    const overlaps = (kinds & earlier) !== 0;
    earlier |= kinds;
    return overlaps || [...reachableFrom(arm)].some(({ kind }) => kind === "custom" || kind === "fromTokens");
  });
}
