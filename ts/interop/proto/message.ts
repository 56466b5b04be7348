// A message is read as a struct, called its row, with a property for each field. A hook turns the row into a message.

import {
  type DescExtension,
  type DescField,
  type DescMessage,
  getExtension,
  hasExtension,
  type Message,
  setExtension,
} from "@bufbuild/protobuf";
import type { ParseOptions } from "../../definitions/options.ts";
import type { Fields, Type } from "../../definitions/type.ts";
import * as t from "../../factories/index.ts";
import { checkMessage } from "./checks.ts";
import { fieldType, holdsNull, type Mapping, type ProtoField } from "./fields.ts";
import { messageMaker, type Row } from "./from-row.ts";
import { rowMaker } from "./to-row.ts";

export interface MessageForm {
  readonly fields: Fields;
  toMessage(row: Row, options: ParseOptions): Message;
  toRow(message: Message): Row;
}

export function messageType(message: DescMessage, mapping: Mapping): Type {
  const { fields, toMessage, toRow } = messageForm(message, mapping);
  return t.custom(t.struct(fields), { parse: toMessage, stringify: toRow });
}

export function messageForm(message: DescMessage, mapping: Mapping): MessageForm {
  const byNumber = [...message.fields].sort((a, b) => a.number - b.number);
  const jsonNames = new Set(byNumber.map((field) => field.jsonName));
  const extensions = extensionsOf(message, mapping);
  const declare = (field: DescField): [string, Type] => {
    const aliases = jsonNames.has(field.name) ? [] : [field.name];
    const settings = { name: field.jsonName, aliases, default: null };
    return [field.localName, t.field(presentType(field, mapping), settings)];
  };
  const fields = Object.fromEntries([
    ...byNumber.map(declare),
    ...extensions.map((extension) => [extension.jsonName, presentType(extension, mapping)] as const),
  ]);
  const toMessage = messageMaker(message);
  const toBareRow = rowMaker(byNumber, mapping.emitDefaults);
  const toRow = (value: Message): Row => {
    checkMessage(value, message.typeName);
    const row = toBareRow(value);
    for (const { no } of value.$unknown ?? []) refuseIfLate(mapping.registry?.getExtensionFor(message, no), extensions);
    for (const extension of extensions) {
      if (hasExtension(value, extension)) row[extension.jsonName] = getExtension(value, extension);
    }
    return row;
  };
  const toExtended = extensions.length === 0 ? toMessage : withExtensions(toMessage, extensions);
  const mayGrow = message.proto.extensionRange.length > 0 && "add" in (mapping.registry ?? {});
  const toChecked = (row: Row, { ignoreUnknownFields }: ParseOptions): Message => {
    // Without `ignoreUnknownFields`, the key of an extension that was registered late is already refused as unknown.
    if (ignoreUnknownFields) for (const each of extensionsOf(message, mapping)) refuseIfLate(each, extensions);
    return toExtended(row);
  };
  return { fields, toRow, toMessage: mayGrow ? toChecked : toExtended };
}

function extensionsOf(message: DescMessage, { registry }: Mapping): DescExtension[] {
  return [...(registry ?? [])].filter(
    (entry): entry is DescExtension => entry.kind === "extension" && entry.extendee.typeName === message.typeName,
  );
}

/** The fields of a type are fixed at its first use, so an extension that came later would be dropped. */
function refuseIfLate(extension: DescExtension | undefined, known: readonly DescExtension[]): void {
  if (extension === undefined || known.some(({ typeName }) => typeName === extension.typeName)) return;
  const advice = "Pass a new registry to protoType";
  throw new TypeError(`the extension ${extension.typeName} was registered after the first use of this type. ${advice}`);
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
