import { describe, expect, it } from "vitest";
import { parse, t, validate } from "zigjson";
import { errorOf, outcomeOf } from "../support/errors.ts";

function utf32(text) {
  return Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
}

const ENCODERS = {
  "utf-8": (text) => Buffer.from(text),
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
  "utf-32le": utf32,
  "utf-32be": (text) => utf32(text).swap32(),
};

describe.each(Object.entries(ENCODERS))("%s", (encoding, encode) => {
  const savings = (lines) =>
    ["", "\ufeff"].flatMap((mark) => ["\n", "\r\n", "\r"].map((ending) => encode(mark + lines.join(ending))));

  it.each([[["1"]], [["12"]], [['"一"']], [['"😀\ufeff"']], [["", "{", '"é": [1, "€"]', "}", ""]]])(
    "reads %j with any mark and line ending",
    (lines) => {
      for (const bytes of savings(lines)) {
        expect(parse(t.any, bytes)).toEqual(JSON.parse(lines.join("")));
        expect(parse(t.any, bytes, { encoding })).toEqual(JSON.parse(lines.join("")));
        expect(validate(bytes)).toBe(true);
      }
    },
  );

  it("places a fault alike", () => {
    for (const bytes of savings(["[", '"😀", x]'])) {
      expect(errorOf(() => parse(t.any, bytes))).toMatchObject({ code: "SyntaxError", line: 2, column: 6, path: [1] });
    }
    for (const bytes of savings(["[x]"])) expect(errorOf(() => parse(t.any, bytes)).column).toBe(2);
  });

  it("reads long text, and comments", () => {
    const text = "a😀é".repeat(20_000);
    expect(parse(t.string, encode(`// é\n"${text}"`), { jsonc: true }) === text).toBe(true);
  });

  it("refuses too many bytes", () => {
    expect(outcomeOf(t.any, encode("[1, 2]"), { maxInputBytes: 5 })).toBe("InputTooLarge");
  });

  if (encoding === "utf-8") return;

  it("replaces nothing that it cannot decode", () => {
    for (const bytes of [encode('"a\ud800"'), encode("[1]").subarray(0, -1)]) {
      expect(errorOf(() => parse(t.any, bytes)).message).toMatch(RegExp(`^InvalidUtf8.*${encoding}`));
      expect(validate(bytes)).toBe(false);
    }
  });
});

it("reads a legacy code page when told to", () => {
  expect(parse(t.string, Buffer.from('"caf\xe9 \x80"', "latin1"), { encoding: "windows-1252" })).toBe("café €");
  // The second byte of this character is a backslash.
  expect(parse(t.string, Uint8Array.of(0x22, 0x95, 0x5c, 0x22), { encoding: "shift_jis" })).toBe("表");
});

it("leaves a string as it is, whatever encoding is named", () => {
  expect(parse(t.string, '\ufeff"é"', { encoding: "windows-1252" })).toBe("é");
});
