// A message is read as a struct, called its row, with one property a field. A hook turns the row into the message.

import {
  type DescExtension,
  type DescField,
  type DescMessage,
  getExtension,
  hasExtension,
  type Message,
  setExtension,
} from "@bufbuild/protobuf";
import type { Fields, Type } from "../../definitions/type.ts";
import * as t from "../../factories/index.ts";
import { checkMessage } from "./checks.ts";
import { fieldType, holdsNull, type Mapping, type ProtoField } from "./fields.ts";
import { messageMaker, missingValueOf, type Row } from "./from-row.ts";
import { rowMaker } from "./to-row.ts";

export interface MessageForm {
  readonly fields: Fields;
  toMessage(row: Row): Message;
  toRow(message: Message): Row;
}

export function messageType(message: DescMessage, mapping: Mapping): Type {
  const { fields, toMessage, toRow } = messageForm(message, mapping);
  return t.custom(t.struct(fields), { parse: toMessage, stringify: toRow });
}

export function messageForm(message: DescMessage, mapping: Mapping): MessageForm {
  const byNumber = [...message.fields].sort((a, b) => a.number - b.number);
  const jsonNames = new Set(byNumber.map((field) => field.jsonName));
  const extensions = [...(mapping.registry ?? [])].filter(
    (entry): entry is DescExtension => entry.kind === "extension" && entry.extendee.typeName === message.typeName,
  );
  const declare = (field: DescField): [string, Type] => {
    const aliases = jsonNames.has(field.name) ? [] : [field.name];
    const settings = { name: field.jsonName, aliases, default: missingValueOf(field) };
    return [field.localName, t.field(presentType(field, mapping), settings)];
  };
  const fields = Object.fromEntries([
    ...byNumber.map(declare),
    ...extensions.map((extension) => [extension.jsonName, presentType(extension, mapping)] as const),
  ]);
  const toMessage = messageMaker(message);
  const toBareRow = rowMaker(byNumber);
  const toRow = (value: Message): Row => {
    checkMessage(value, message.typeName);
    const row = toBareRow(value);
    for (const extension of extensions) {
      if (hasExtension(value, extension)) row[extension.jsonName] = getExtension(value, extension);
    }
    return row;
  };
  return { fields, toRow, toMessage: extensions.length === 0 ? toMessage : withExtensions(toMessage, extensions) };
}

function presentType(field: ProtoField, mapping: Mapping): Type {
  const type = fieldType(field, mapping);
  return holdsNull(field) ? t.optional(type) : t.nullish(type);
}

function withExtensions(toMessage: (row: Row) => Message, extensions: readonly DescExtension[]): (row: Row) => Message {
  return (row) => {
    const message = toMessage(row);
    for (const extension of extensions) {
      const value = row[extension.jsonName];
      if (value !== undefined && value !== null) setExtension(message, extension, value as never);
    }
    return message;
  };
}
