// Gives the type of each kind of field. Values have the form that protobuf-es uses in a message.

import { type DescExtension, type DescField, type DescMessage, type Registry, ScalarType } from "@bufbuild/protobuf";
import { isWellFormed } from "../../base/unicode.ts";
import type { Type } from "../../definitions/type.ts";
import * as t from "../../factories/index.ts";
import { malformed, unwritable } from "./checks.ts";
import { bareType, enumType, isTextField, NULL_VALUE, scalarType, UNICODE_TEXT } from "./scalars.ts";
import { jsonObjectType } from "./struct-values.ts";
import { wrappedScalar, wrapperType } from "./well-known.ts";

/** The types of the messages of one registry, under one set of options. */
export interface Mapping {
  readonly registry: Registry | undefined;
  readonly emitDefaults: boolean;
  typeOf(message: DescMessage): Type;
}

export type ProtoField = DescField | DescExtension;
type MapField = DescField & { readonly fieldKind: "map" };

/** Whether `null` is a value of the field, and not a way to leave it unset. */
export function holdsNull(field: ProtoField): boolean {
  if (field.fieldKind === "enum") return field.enum.typeName === NULL_VALUE;
  return field.fieldKind === "message" && field.message.typeName === "google.protobuf.Value";
}

export function fieldType(field: ProtoField, mapping: Mapping): Type {
  if (isTextField(field)) return t.string;
  const element = elementType(field, mapping);
  if (field.fieldKind === "map") return mapType(field, element);
  if (field.fieldKind !== "list") return element;
  if (field.enum === undefined) return t.array(element);
  return t.custom(t.array(element), {
    parse: (list) => (list.includes(undefined) ? list.filter((value) => value !== undefined) : list),
    stringify: (list) => list,
  });
}

function elementType(field: ProtoField, mapping: Mapping): Type {
  if (field.enum !== undefined) return enumType(field.enum);
  const { message } = field;
  if (message === undefined) {
    return scalarType(field.scalar as ScalarType, "longAsString" in field && field.longAsString);
  }
  if (message.typeName === "google.protobuf.Struct") return jsonObjectType();
  const wrapped = wrappedScalar(message);
  if (wrapped === undefined) return mapping.typeOf(message);
  if (field.fieldKind === "message" && field.oneof === undefined) return scalarType(wrapped);
  return wrapperType(message.typeName, scalarType(wrapped));
}

function mapType({ mapKey, mapKind }: MapField, value: Type): Type {
  const object = mapKey === ScalarType.STRING ? stringMapType(value) : keyedMapType(bareType(mapKey), value);
  if (mapKind !== "enum") return object;
  return t.custom(object, {
    parse: (map) => Object.fromEntries(Object.entries(map).filter(([, number]) => number !== undefined)),
    stringify: (map) => map,
  });
}

function stringMapType(value: Type): Type<Record<string, unknown>> {
  return t.custom(t.record(value), { parse: withUnicodeKeys, stringify: withUnicodeKeys });
}

function withUnicodeKeys(map: Record<string, unknown>): Record<string, unknown> {
  for (const key in map) if (!isWellFormed(key)) throw malformed(`each key to be ${UNICODE_TEXT}`, key);
  return map;
}

/** protobuf-es holds every map as an object, so integer and boolean keys become strings. */
function keyedMapType(key: Type, value: Type): Type<Record<string, unknown>> {
  const fromText = (text: string): unknown => {
    if (key === t.bool) return text === "true" ? true : text === "false" ? false : text;
    if (!/^(?:0|-?[1-9]\d{0,19})$/.test(text)) return text;
    return key === t.i64 || key === t.u64 ? BigInt(text) : Number(text);
  };
  return t.custom(t.map(key, value), {
    parse(map) {
      const object: Record<string, unknown> = {};
      for (const [name, member] of map) object[name as string] = member;
      return object;
    },
    stringify(object) {
      if (typeof object !== "object" || object === null || Symbol.iterator in object)
        throw unwritable("an object", object);
      return new Map(Object.entries(object).map(([name, member]) => [fromText(name), member]));
    },
  });
}
