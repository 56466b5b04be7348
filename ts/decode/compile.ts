import type { AliasTable } from "../definitions/aliases.ts";
import { armsOf } from "../definitions/arms.ts";
import { compiler } from "../definitions/compiler.ts";
import type { Definition } from "../definitions/definition.ts";
import { asKey, fieldsOf } from "../definitions/fields.ts";
import { childrenOf } from "../definitions/kinds.ts";
import { inUse } from "../definitions/kinds-in-use.ts";
import { needsArena } from "../definitions/traits.ts";
import {
  arrayDecoder,
  columnsDecoder,
  entriesDecoder,
  recordDecoder,
  tupleDecoder,
  typedArrayDecoder,
} from "./collections.ts";
import type { Decoder } from "./decoding.ts";
import { checkDecoder, customDecoder } from "./hooks.ts";
import { numberDecoder } from "./numbers.ts";
import { boolDecoder, bytesDecoder, dateDecoder, enumDecoder } from "./scalars.ts";
import { structDecoder } from "./structs.ts";
import { tokensDecoder } from "./tokens.ts";
import { discriminatedDecoder, taggedDecoder, unionDecoder } from "./unions.ts";
import { decodeAny, decodeRaw, textOf } from "./untyped.ts";

/** Gives a function that makes the decoders of definitions, once each, for one set of aliases. */
export function decodersUnder(aliases: AliasTable | undefined): (type: Definition) => Decoder {
  return compiler((type, decoderOf): Decoder => {
    const parts = childrenOf(type).map(decoderOf);
    const [part] = parts;
    switch (type.kind) {
      case "string":
        return (value, run) => (typeof value === "string" ? value : run.mismatch("UnexpectedToken", type, value));
      case "null":
        return (value, run) => (value === null ? null : run.mismatch("UnexpectedToken", type, value));
      case "bool":
        return boolDecoder(type);
      case "number":
        return numberDecoder(type);
      case "enum":
        return enumDecoder(type);
      case "date":
        return inUse.date && dateDecoder(type);
      case "bytes":
        return inUse.bytes && bytesDecoder(type);
      case "any":
        return decodeAny;
      case "raw":
        return inUse.raw && decodeRaw;
      case "value":
        throw needsArena();
      case "array":
        return arrayDecoder(type, part);
      case "set":
        return inUse.set && converting(arrayDecoder(type, part), (list) => list && new Set(list as unknown[]));
      case "typedArray":
        return inUse.typedArray && typedArrayDecoder(type.format, arrayDecoder(type, part));
      case "columns":
        return inUse.columns && columnsDecoder(fieldsOf(type.row, aliases), arrayDecoder(type, part));
      case "tuple":
        return inUse.tuple && tupleDecoder(type, parts);
      case "record":
      case "map":
        if (type.key === undefined) return recordDecoder(type as never, part);
        return inUse.map && entriesDecoder(type, decoderOf(asKey(type.key)), parts[1]);
      case "void":
      case "struct":
        return structDecoder(type, type.kind === "struct" ? fieldsOf(type, aliases) : [], parts);
      case "taggedUnion":
        return inUse.taggedUnion && taggedDecoder(type, parts);
      case "discriminated":
        return (
          inUse.discriminated &&
          discriminatedDecoder(
            type,
            aliases?.get(type.tag) ?? [type.tag],
            armsOf(type).map(([tag]) => tag),
            parts,
          )
        );
      case "union":
        return inUse.union && unionDecoder(type, parts);
      case "nullable":
        return nullableDecoder(type, part);
      case "withSource":
        return inUse.withSource && sourceDecoder(part);
      case "check":
        return inUse.check && checkDecoder(type, part, aliases);
      case "custom":
        return inUse.custom && customDecoder(type, part);
      case "fromTokens":
        return inUse.fromTokens && tokensDecoder(type, decoderOf);
      case "optional":
      case "field":
      case "meta":
      case "recursive":
        return part;
    }
  });
}

function converting(decode: Decoder, convert: (result: unknown) => unknown): Decoder {
  return (value, run, depth) => convert(decode(value, run, depth));
}

function sourceDecoder(decode: Decoder): Decoder {
  return (value, run, depth) => {
    const { missingValues } = run;
    const result = decode(value, run, depth);
    return {
      value: result,
      source: run.missingValues > missingValues || run.isOver || run.isShapeOnly ? "" : textOf(value),
    };
  };
}

function nullableDecoder(type: Definition, decode: Decoder): Decoder {
  return (value, run, depth) => {
    if (value === null) return null;
    const count = run.issues.length;
    const result = decode(value, run, depth);
    const issue = run.issues.length > count ? run.issues[count] : undefined;
    // The message names `null` among what was expected.
    if (issue?.type !== undefined && issue.path.length === 0) run.issues[count] = { ...issue, type };
    return result;
  };
}
