// Handles `google.protobuf.Any`. Its key "@type" may stand anywhere and says how to read the rest, so it is read twice.

import { create, type DescMessage, fromBinary, type Message } from "@bufbuild/protobuf";
import { type Any, AnySchema, anyPack } from "@bufbuild/protobuf/wkt";
import { checkFailed } from "../../base/errors/issue.ts";
import { factsOfError, JsonError } from "../../base/errors/json-error.ts";
import { quote } from "../../base/errors/printable.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import type { Type } from "../../definitions/type.ts";
import * as t from "../../factories/index.ts";
import { parse } from "../../read/calls.ts";
import { checkMessage } from "./checks.ts";
import type { Mapping } from "./fields.ts";
import type { Row } from "./from-row.ts";
import { type MessageForm, messageForm } from "./message.ts";
import { wellKnownType } from "./well-known.ts";

const TYPE_KEY = "@type";

/** Each nested Any is parsed again at every level around it, so this limit keeps the time linear. */
const MAX_NESTING = 100;
let nesting = 0;

interface Payload extends Omit<MessageForm, "fields"> {
  readonly schema: DescMessage;
  readonly type: Type<Row>;
}

export function anyType(mapping: Mapping): Type<Any> {
  const Header = t.struct({ [TYPE_KEY]: t.optional(t.string) }, { unknownFields: "ignore" });
  const payloads = new WeakMap<DescMessage, Payload>();
  const payloadFor = (url: string): Payload => {
    const schema = mapping.registry?.getMessage(url.slice(url.lastIndexOf("/") + 1));
    if (schema === undefined)
      throw new JsonError("InvalidValue", `the type ${quote(url)} is not in the registry of protoType`);
    if (!payloads.has(schema)) payloads.set(schema, payloadOf(schema, mapping));
    return payloads.get(schema) as Payload;
  };
  const read = (text: string, options: ParseOptions): Any => {
    const url = parse(Header, text, options)[TYPE_KEY];
    if (url === undefined) {
      if (/^[[{]\s*[\]}]$/.test(text)) return create(AnySchema);
      throw new JsonError("MissingField", `an Any that is not empty needs the key "${TYPE_KEY}"`);
    }
    const { schema, type, toMessage } = payloadFor(url);
    return anyPack(schema, toMessage(parse(type, text, options), options));
  };
  return t.fromTokens({
    parse(tokens, options) {
      const text = tokens.parse(t.raw);
      try {
        return nested(() => read(text, innerOptions(options)));
      } catch (error) {
        // The error's position is relative to the text of the Any, so only its path and detail are kept.
        throw error instanceof JsonError
          ? checkFailed(factsOfError(error).detail, { path: error.path, cause: error })
          : error;
      }
    },
    stringify(writer, any) {
      checkMessage(any, AnySchema.typeName);
      if (any.typeUrl === "" && any.value.length === 0) return writer.write(t.void, undefined);
      const { schema, type, toRow } = payloadFor(any.typeUrl);
      nested(() => writer.write(type, { ...toRow(fromBinary(schema, any.value)), [TYPE_KEY]: any.typeUrl }));
    },
  });
}

function nested<T>(action: () => T): T {
  if (nesting >= MAX_NESTING) throw new JsonError("TooDeep", `an Any is nested in more than ${MAX_NESTING} others`);
  nesting++;
  try {
    return action();
  } finally {
    nesting--;
  }
}

/** Picks the options for the text of an Any. The whole document has already been decoded and checked for size. */
function innerOptions(options: ParseOptions): ParseOptions {
  const { ignoreUnknownFields, duplicateFieldBehavior, nonFiniteNumbers, jsonc, maxDepth, maxValueLen } = options;
  const { looseEmpty, ignoreKeyCase } = options;
  return {
    ignoreUnknownFields,
    duplicateFieldBehavior,
    nonFiniteNumbers,
    jsonc,
    maxDepth,
    maxValueLen,
    looseEmpty,
    ignoreKeyCase,
  };
}

function payloadOf(schema: DescMessage, mapping: Mapping): Payload {
  const hasOwnForm = schema.typeName === AnySchema.typeName || wellKnownType(schema) !== undefined;
  const { fields, ...conversions }: MessageForm = hasOwnForm
    ? {
        fields: { value: mapping.typeOf(schema) },
        toMessage: (row) => row.value as Message,
        toRow: (value) => ({ value }),
      }
    : messageForm(schema, mapping);
  return { ...conversions, schema, type: t.struct({ ...fields, [TYPE_KEY]: t.string }) };
}
