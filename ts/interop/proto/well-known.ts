import { create, type DescMessage, type Message, type ScalarType } from "@bufbuild/protobuf";
import type { FieldMask } from "@bufbuild/protobuf/wkt";
import type { Type } from "../../definitions/type.ts";
import * as t from "../../factories/index.ts";
import { checkMessage, malformed, unwritable } from "./checks.ts";
import { scalarType } from "./scalars.ts";
import { listValueType, structType, valueType } from "./struct-values.ts";
import { durationType, timestampType } from "./time.ts";

const WRAPPER = /^google\.protobuf\.(?:Double|Float|U?Int(?:32|64)|Bool|String|Bytes)Value$/;

export function wrappedScalar(message: DescMessage): ScalarType | undefined {
  return WRAPPER.test(message.typeName) ? message.fields[0].scalar : undefined;
}

/** Returns the type of a well-known message that has a special JSON form, apart from `Any`. */
export function wellKnownType(message: DescMessage): Type | undefined {
  switch (message.typeName) {
    case "google.protobuf.Timestamp":
      return timestampType();
    case "google.protobuf.Duration":
      return durationType();
    case "google.protobuf.FieldMask":
      return fieldMaskType();
    case "google.protobuf.Struct":
      return structType();
    case "google.protobuf.Value":
      return valueType();
    case "google.protobuf.ListValue":
      return listValueType();
  }
  const wrapped = wrappedScalar(message);
  if (wrapped === undefined) return undefined;
  // A wrapper outside a field cannot be left unset, so `null` is read as its default value.
  return t.custom(t.nullable(wrapperType(message.typeName, scalarType(wrapped))), {
    parse: (wrapper) => wrapper ?? create(message),
    stringify(wrapper) {
      checkMessage(wrapper, message.typeName);
      return wrapper;
    },
  });
}

export function wrapperType($typeName: string, scalar: Type): Type<Message> {
  return t.custom(scalar, {
    parse: (value) => ({ $typeName, value }),
    stringify(wrapper) {
      checkMessage(wrapper, $typeName);
      return wrapper.value;
    },
  });
}

function toSnakeCase(path: string): string {
  return path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function toCamelCase(path: string): string {
  if (typeof path !== "string" || /[A-Z,]|_(?![a-z])/.test(path)) {
    throw unwritable("a path in snake_case that lowerCamelCase can spell", path);
  }
  return path.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

function fieldMaskType(): Type<FieldMask> {
  const $typeName = "google.protobuf.FieldMask";
  return t.custom(t.string, {
    parse(text): FieldMask {
      if (text.includes("_")) throw malformed("paths in lowerCamelCase", text);
      return { $typeName, paths: text === "" ? [] : text.split(",").map(toSnakeCase) };
    },
    stringify(mask) {
      checkMessage(mask, $typeName);
      return mask.paths.map(toCamelCase).join(",");
    },
  });
}
