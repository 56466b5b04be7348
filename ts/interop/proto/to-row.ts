import { create, type DescField, type Message, ScalarType } from "@bufbuild/protobuf";
import { FeatureSet_FieldPresence as Presence } from "@bufbuild/protobuf/wkt";
import { isPlainObject } from "../../base/errors/describe.ts";
import { unwritable } from "./checks.ts";
import type { Row } from "./from-row.ts";
import { checkWellFormed } from "./scalars.ts";

/** Returns a function that turns a message into a row: a plain object with the fields to write. */
export function rowMaker(fields: readonly DescField[], emitDefaults: boolean): (message: Message) => Row {
  const readers = fields.map((field) => ({
    name: field.localName,
    key: field.jsonName,
    read: readerOf(field, emitDefaults),
  }));
  return (message) => {
    const row: Row = {};
    for (const { name, key, read } of readers) {
      const value = read(message as Message & Row);
      // A `null` would be written as it is, and then read back as an unset field.
      if (value === null) throw unwritable(`a value for ${name}`, value);
      checkWellFormed(value, key);
      if (value !== undefined) row[name] = value;
    }
    return row;
  };
}

/** Returns a function that reads a field of a message, and gives `undefined` if the field is unset. */
function readerOf(field: DescField, emitDefaults: boolean): (message: Row) => unknown {
  const { localName, oneof, presence } = field;
  if (oneof !== undefined) {
    return (message) => {
      const choice = message[oneof.localName] as { case?: string; value?: unknown } | undefined;
      // A chosen case without a value becomes `null`, which the caller refuses.
      return choice?.case === localName ? (choice.value ?? null) : undefined;
    };
  }
  if (presence === Presence.IMPLICIT) {
    if (emitDefaults) return (message) => message[localName];
    const isZero = zeroTestOf(field);
    return (message) => (isZero(message[localName]) ? undefined : message[localName]);
  }
  return (message) => {
    const value = Object.hasOwn(message, localName) ? message[localName] : undefined;
    if (value === undefined && presence === Presence.LEGACY_REQUIRED) {
      throw unwritable(`the required field ${field.name}`, value);
    }
    return value;
  };
}

function zeroTestOf(field: DescField): (value: unknown) => boolean {
  if (field.fieldKind === "list") return (value) => Array.isArray(value) && value.length === 0;
  if (field.fieldKind === "map") {
    return (value) =>
      typeof value === "object" && value !== null && isPlainObject(value) && Object.keys(value).length === 0;
  }
  const zero = (create(field.parent) as Message & Row)[field.localName];
  if (zero instanceof Uint8Array) return (value) => ArrayBuffer.isView(value) && value.byteLength === 0;
  // A float's negative zero is written; an integer has none.
  const isFloat = field.scalar === ScalarType.DOUBLE || field.scalar === ScalarType.FLOAT;
  return (value) => (isFloat ? Object.is(value, zero) : value === zero);
}
