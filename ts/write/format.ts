import { latestFault, readDocument } from "../base/core/decode.ts";
import { withEngine } from "../base/core/engines.ts";
import { Layout } from "../base/core/layout.ts";
import { loadText } from "../base/core/load-text.ts";
import { Code } from "../base/generated/abi.ts";
import { checkOptionNames } from "../base/option-checks.ts";
import { isWellFormed } from "../base/unicode.ts";
import type { Input, ParseOptions, StringifyOptions } from "../definitions/options.ts";
import { settingsOf, switchOf } from "../definitions/settings.ts";
import { errorForFault } from "../read/explain/explain.ts";
import { textOf } from "../read/input/text-of.ts";
import { flagsOfText } from "../read/reading.ts";
import { encodeJson } from "./bytes/strings.ts";
import { decodeUtf8 } from "./bytes/utf8.ts";
import { indentOf } from "./options.ts";
import { sortKeys } from "./sort-keys.ts";

/**
 * Indents or minifies a document. Numbers and escapes are kept, and without `sortKeys` the order of keys too.
 *
 * @example
 * format('{"price":1.10}', { whitespace: 2 }); // '{\n  "price": 1.10\n}'
 */
export function format(
  input: Input,
  options: Pick<StringifyOptions, "whitespace" | "sortKeys"> & Pick<ParseOptions, "nonFiniteNumbers"> = {},
): string {
  checkOptionNames(options, ["whitespace", "sortKeys", "nonFiniteNumbers"]);
  if (switchOf("sortKeys", options.sortKeys, 1)) {
    const rest = { ...options, sortKeys: false };
    const sorted = sortKeys(format(input, { ...rest, whitespace: "minified" }));
    return indentOf(options.whitespace) === "" ? sorted : format(sorted, rest);
  }
  const layout = new Layout(indentOf(options.whitespace));
  const settings = settingsOf({ nonFiniteNumbers: options.nonFiniteNumbers });
  const text = textOf(input, settings);
  const flags = settings.flags | flagsOfText(text);
  return withEngine(text.length, (engine) => {
    let length = loadText(engine, text, settings.maxInputBytes);
    const code = readDocument(engine, 0, length, flags, settings);
    if (code !== Code.None)
      throw errorForFault({ engine, text, flags }, latestFault(engine, code), undefined, settings);
    if (typeof text === "string" && !isWellFormed(text)) {
      length = loadText(engine, encodeJson(text));
    }
    return decodeUtf8(layout.ofLoaded(engine, length));
  });
}
