import { QUOTE } from "../base/ascii.ts";
import { mismatch } from "../base/errors/issue.ts";
import { isWellFormed, textEncoder } from "../base/unicode.ts";
import type { Definition } from "../definitions/definition.ts";
import { TYPED_ARRAY_KIND } from "../definitions/kinds-in-use.ts";
import type { FixedWidthFormat } from "../definitions/number-formats.ts";
import { TYPED_ARRAYS } from "../definitions/number-formats.ts";
import type { LazyDocument } from "./lazy-document.ts";

export type NumberArray =
  | Int8Array
  | Int16Array
  | Int32Array
  | Uint8Array
  | Uint8ClampedArray
  | Uint16Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

const definitions = new Map<string, Definition>();

function definitionFor(target: NumberArray): Definition {
  const name = target?.[Symbol.toStringTag]?.replace("Clamped", "");
  let definition = definitions.get(name);
  if (definition === undefined) {
    const format = (Object.keys(TYPED_ARRAYS) as FixedWidthFormat[]).find((key) => TYPED_ARRAYS[key].name === name);
    if (format === undefined) throw new TypeError("unpackInto takes a typed array, such as a Float64Array");
    definition = { kind: TYPED_ARRAY_KIND, format, element: { kind: "number", format, quoted: false } };
    definitions.set(name, definition);
  }
  return definition;
}

/** `target` is written only once the whole value has proved to fit. */
export function unpackInto(
  document: LazyDocument,
  entry: number,
  target: NumberArray,
  unpack: (definition: Definition) => unknown,
): number {
  const definition = definitionFor(target);
  const isText = document.tape.firstByte(entry) === QUOTE && target[Symbol.toStringTag] === "Uint8Array";
  const contents = isText ? utf8Of(document, entry) : (unpack(definition) as NumberArray);
  if (contents.length > target.length) {
    throw document.errorAt(
      entry,
      mismatch("LengthMismatch", `at most ${target.length} elements`, `${contents.length}`),
    );
  }
  target.set(contents as never);
  return contents.length;
}

function utf8Of(document: LazyDocument, entry: number): Uint8Array {
  const text = document.tape.string(entry);
  if (isWellFormed(text)) return textEncoder().encode(text);
  throw document.errorAt(entry, {
    code: "InvalidUtf8",
    path: [],
    detail: "the string holds a lone surrogate, which UTF-8 cannot spell",
  });
}
