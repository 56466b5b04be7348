// The writers that gain from code of their own: each property read and each call then sees one target.

import { COMMA, OPEN_BRACE, OPEN_BRACKET } from "../../base/ascii.ts";
import { generate, literal } from "../../base/dynamic-code.ts";
import type { Writer } from "../output.ts";
import { holdsOnly, type Member, skipsUndefined, writeMember } from "./members.ts";

/** Engines do not optimise a function much longer than this many fields make it. */
export const MAX_GENERATED_FIELDS = 200;
const MAX_INLINE_PREFIX = 64;

/** `general` is the closure writer of the same struct, which takes the calls that leave fields out. */
export function generatedStructWriter(members: readonly Member[], general: Writer): Writer {
  const bindings = new Map<string, unknown>([
    ["general", general],
    ["holdsOnly", holdsOnly],
    ["writeMember", writeMember],
    ["members", members],
    ["names", new Set(members.map(({ field }) => field.name))],
    ...members.map(({ write }, index) => [`write${index}`, write] as const),
  ]);
  return generate(
    `function (out, object) {
      if (typeof object !== "object" || object === null || Array.isArray(object) || out.settings.omitsFields) {
        return general(out, object);
      }
      if (out.exact && !holdsOnly(out, object, names)) return false;
      if (!out.enter(object)) return false;
      const start = out.at;
      let value, view, at;
      ${members.map(memberCode).join("\n")}
      return out.close(start, ${OPEN_BRACE});
    }`,
    bindings,
  );
}

function memberCode({ field, prefix, ownOnly }: Member, index: number): string {
  const byEveryRule = `if (!writeMember(out, members[${index}], object)) return false;`;
  if (ownOnly || prefix.length > MAX_INLINE_PREFIX) return byEveryRule;
  return `value = object[${literal(field.name)}];
    if (value !== undefined) {
      ${prefixCode(prefix)}
      if (!write${index}(out, value)) return out.under(${literal(field.writeKey)}, object);
    } ${skipsUndefined(field) ? "" : `else ${byEveryRule}`}`;
}

/** Stores eight bytes at a time, as doubles. None is a NaN: that needs a byte of 0xF0 or more before 0x7F or 0xFF. */
function prefixCode(prefix: Uint8Array): string {
  const padded = new Uint8Array(prefix.length + 8);
  padded.set(prefix);
  const words = new DataView(padded.buffer);
  let code = `out.reserve(${prefix.length}); view = out.view; at = out.at; out.at = at + ${prefix.length};`;
  for (let offset = 0; offset < prefix.length; offset += 8) {
    code += ` view.setFloat64(at + ${offset}, ${words.getFloat64(offset, true)}, true);`;
  }
  return code;
}

export function generatedArrayWriter(write: Writer): Writer {
  return generate(
    `function (out, array) {
      if (!Array.isArray(array)) return out.mismatch("an array", array);
      if (!out.enter(array)) return false;
      const start = out.at;
      for (let index = 0; index < array.length; index++) {
        out.byte(${COMMA});
        if (!write(out, array[index])) return out.under(index, array);
      }
      return out.close(start, ${OPEN_BRACKET});
    }`,
    new Map([["write", write]]),
  );
}
