// Handles Struct, Value and ListValue, the messages that hold any JSON.

import type { JsonObject, JsonValue } from "@bufbuild/protobuf";
import type { ListValue, Struct, Value } from "@bufbuild/protobuf/wkt";
import type { Type } from "../../definitions/type.ts";
import * as t from "../../factories/index.ts";
import { checkMessage, unwritable } from "./checks.ts";

const VALUE = "google.protobuf.Value";
const STRUCT = "google.protobuf.Struct";
const LIST_VALUE = "google.protobuf.ListValue";

/** Any JSON whose children are `member`. `t.any` would not do, since numbers must be doubles whatever the options. */
function oneLevelOf<Member>(member: Type<Member>) {
  return t.nullable(t.union([t.string, t.f64, t.bool, t.record(member), t.array(member)]));
}

let jsonObject: Type<JsonObject> | undefined;

/** In a field, protobuf-es holds a Struct as a plain object. */
export function jsonObjectType(): Type<JsonObject> {
  if (jsonObject === undefined) {
    const json: Type<JsonValue> = oneLevelOf(t.recursive(() => json));
    jsonObject = t.record(json);
  }
  return jsonObject;
}

let value: Type<Value> | undefined;

export function valueType(): Type<Value> {
  value ??= t.custom(oneLevelOf(t.recursive(valueType)), {
    parse: (json): Value => ({ $typeName: VALUE, kind: kindOf(json) }),
    stringify: contentOf,
  });
  return value;
}

type Content = null | string | number | boolean | Value[] | Record<string, Value>;

function kindOf(json: Content): Value["kind"] {
  if (json === null) return { case: "nullValue", value: 0 };
  if (typeof json === "string") return { case: "stringValue", value: json };
  if (typeof json === "number") return { case: "numberValue", value: json };
  if (typeof json === "boolean") return { case: "boolValue", value: json };
  if (Array.isArray(json)) return { case: "listValue", value: { $typeName: LIST_VALUE, values: json } };
  return { case: "structValue", value: { $typeName: STRUCT, fields: json } };
}

function contentOf(message: Value): Content {
  checkMessage(message, VALUE);
  const { kind } = message;
  if (kind.case === undefined) throw unwritable("a Value with its kind set", kind.case);
  if (kind.case === "nullValue") return null;
  if (kind.case === "listValue") return valuesOf(kind.value);
  if (kind.case === "structValue") return fieldsIn(kind.value);
  if (kind.case === "numberValue" && !Number.isFinite(kind.value)) throw unwritable("a finite number", kind.value);
  if (kindOf(kind.value).case !== kind.case) throw unwritable(`a ${kind.case}`, kind.value);
  return kind.value;
}

function valuesOf(list: ListValue): Value[] {
  checkMessage(list, LIST_VALUE);
  return list.values;
}

function fieldsIn(struct: Struct): Record<string, Value> {
  checkMessage(struct, STRUCT);
  return struct.fields;
}

export function structType(): Type<Struct> {
  return t.custom(t.record(valueType()), {
    parse: (fields): Struct => ({ $typeName: STRUCT, fields }),
    stringify: fieldsIn,
  });
}

export function listValueType(): Type<ListValue> {
  return t.custom(t.array(valueType()), {
    parse: (values): ListValue => ({ $typeName: LIST_VALUE, values }),
    stringify: valuesOf,
  });
}
