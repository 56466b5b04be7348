// An encoder checks a result as its writer would, but makes a plain value and no text. A property test compares the two.

import { isObject, tagOf } from "../../base/errors/describe.ts";
import { compiler } from "../../definitions/compiler.ts";
import type { Definition } from "../../definitions/definition.ts";
import { fieldsOf } from "../../definitions/fields.ts";
import { childrenOf } from "../../definitions/kinds.ts";
import { inUse } from "../../definitions/kinds-in-use.ts";
import { TYPED_ARRAYS } from "../../definitions/number-formats.ts";
import { traitsOf } from "../../definitions/traits.ts";
import { doubtfulArms } from "../writers/overlap.ts";
import {
  columnsEncoder,
  dropsUndefined,
  encodeAny,
  encodeElements,
  encodeMembers,
  encodeRaw,
  entriesEncoder,
  isRecord,
  tupleEncoder,
} from "./collections.ts";
import { type Encoder, within } from "./encoding.ts";
import { checkEncoder, customEncoder, tokensEncoder } from "./hooks.ts";
import { encodeDate, enumEncoder, isBytes, numberEncoder } from "./scalars.ts";
import { structEncoder } from "./structs.ts";
import { discriminatedEncoder, taggedEncoder, unionEncoder } from "./unions.ts";

const partOf: (type: Definition) => Encoder = /* @__PURE__ */ compiler(make);

/** Throws for a type that is malformed. */
export function encoderOf(type: Definition): Encoder {
  traitsOf(type);
  return partOf(type);
}

function make(type: Definition): Encoder {
  const parts = childrenOf(type).map(partOf);
  const [part] = parts;
  switch (type.kind) {
    case "string":
      return (value) => (typeof value === "string" ? value : undefined);
    case "bool":
      return (value) => (typeof value === "boolean" ? value : undefined);
    case "null":
      return (value) => (value === null ? value : undefined);
    case "void":
      return (value, _, depth) => (value === undefined && within(depth) >= 0 ? {} : undefined);
    case "number":
      return numberEncoder(type);
    case "enum":
      return enumEncoder(type);
    case "date":
      return inUse.date && encodeDate;
    case "bytes":
      return (value, run) => (isBytes(value) ? run.rough("") : undefined);
    case "any":
      return encodeAny;
    case "raw":
      return inUse.raw && encodeRaw;
    case "withSource":
      return inUse.withSource && ((value, run, depth) => encodeRaw(isObject(value) && value.source, run, depth));
    case "value":
      return (value, run, depth) => {
        const isLazy = isObject(value) && typeof value.raw === "function";
        return isLazy ? run.rough(encodeAny((value as { toJSON(): unknown }).toJSON(), run, depth)) : undefined;
      };
    case "array":
      return (value, run, depth) => (Array.isArray(value) ? encodeElements(value, part, run, depth) : undefined);
    case "set":
      return (value, run, depth) =>
        tagOf(value) === "Set" ? encodeElements([...(value as Set<unknown>)], part, run, depth) : undefined;
    case "typedArray": {
      const { name } = TYPED_ARRAYS[type.format];
      return (value, run, depth) =>
        tagOf(value) === name ? encodeElements(value as number[], part, run, depth) : undefined;
    }
    case "columns":
      return (
        inUse.columns &&
        columnsEncoder(
          type.row.declared.map(({ name }) => name),
          part,
        )
      );
    case "tuple":
      return inUse.tuple && tupleEncoder(type, parts);
    case "record":
    case "map": {
      const drops = dropsUndefined(type.value);
      if (!inUse.map || type.key === undefined) {
        return (value, run, depth) =>
          isRecord(value, false) ? encodeMembers(value, part, drops, run, depth) : undefined;
      }
      const encode = entriesEncoder(parts, drops);
      if (type.kind === "map")
        return (value, run, depth) => (tagOf(value) === "Map" ? encode(value, run, depth) : undefined);
      return (value, run, depth) => (isRecord(value, false) ? encode(Object.entries(value), run, depth) : undefined);
    }
    case "struct":
      return structEncoder(fieldsOf(type), parts);
    case "taggedUnion":
      return (
        inUse.taggedUnion &&
        taggedEncoder(
          type.arms.map(([tag]) => tag),
          parts,
        )
      );
    case "discriminated":
      return inUse.discriminated && discriminatedEncoder(type, parts);
    case "union":
      return inUse.union && unionEncoder(parts, doubtfulArms(type.arms).includes(true));
    case "nullable":
      return (value, run, depth) => (value === null ? null : part(value, run, depth));
    case "check":
      return inUse.check && checkEncoder(type, part);
    case "custom":
      return inUse.custom && customEncoder(type, part);
    case "fromTokens":
      return inUse.fromTokens && tokensEncoder(type, encoderOf);
    case "optional":
    case "field":
    case "meta":
    case "recursive":
      return part;
  }
}
