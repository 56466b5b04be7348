import { checkOptionNames } from "../base/option-checks.ts";
import type { Input, StringifyOptions } from "../definitions/options.ts";
import { DEFINITION, type Type } from "../definitions/type.ts";
import { parse, validate } from "../read/calls.ts";
import { ByteBuffer } from "./bytes/buffer.ts";
import { Layout } from "./bytes/layout.ts";
import { encodeJson, isUnmarkedUtf8 } from "./bytes/strings.ts";
import { decodeUtf8 } from "./bytes/utf8.ts";
import { indentOf } from "./options.ts";

const SOURCE_TEXT = { [DEFINITION]: { kind: "raw" } } as unknown as Type<string>;

/**
 * Indents or minifies a document. Only whitespace changes: numbers, escapes and the order of keys are kept.
 *
 * @example
 * format('{"price":1.10}', { whitespace: 2 }); // '{\n  "price": 1.10\n}'
 */
export function format(input: Input, options: Pick<StringifyOptions, "whitespace"> = {}): string {
  checkOptionNames(options, ["whitespace"]);
  const layout = new Layout(indentOf(options.whitespace));
  const source = wellFormedUtf8(input);
  const out = new ByteBuffer(source.length);
  layout.copy(source, out);
  return decodeUtf8(out.written());
}

function wellFormedUtf8(input: Input): Uint8Array {
  const bytes = typeof input === "string" ? encodeJson(input) : input;
  if (bytes instanceof Uint8Array && isUnmarkedUtf8(bytes) && validate(bytes)) return bytes;
  // The parser decodes every other input, and says what is wrong with a malformed one.
  return encodeJson(parse(SOURCE_TEXT, input));
}
