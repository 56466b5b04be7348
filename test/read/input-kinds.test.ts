import { runInNewContext } from "node:vm";
import { afterEach, describe, expect, it, vi } from "vitest";
import { parse, safeParse, t } from "zigjson";
import { freshLibrary } from "../support/fresh.ts";

it("reads any view or buffer, and only the bytes of the view", () => {
  const { buffer } = new TextEncoder().encode("99999999[1,  22]99999999");
  const shared = new SharedArrayBuffer(8);
  new Uint8Array(shared).set(new Uint8Array(buffer, 8, 8));
  const views = [new DataView(buffer, 8, 8), new Float64Array(buffer, 8, 1), Buffer.from(buffer, 8, 8)];
  for (const input of [...views, buffer.slice(8, 16), shared]) expect(parse(t.array(t.u8), input)).toEqual([1, 22]);
});

it("takes input and options from another realm", () => {
  const options = runInNewContext("({ fieldAliases: { a: ['b'] } })");
  const bytes = runInNewContext(`Uint8Array.of(${[...Buffer.from('{"b":1}')]})`);
  for (const input of [bytes, bytes.buffer]) expect(parse(t.struct({ a: t.u8 }), input, options)).toEqual({ a: 1 });
});

it("refuses what is no input", () => {
  for (const input of [undefined, null, 1, {}, [49]]) expect(() => safeParse(t.any, input)).toThrow(TypeError);
  expect(() => parse(t.any, Promise.resolve("1"))).toThrow(/await/);
});

it("is not misled by what a longer input left behind", () => {
  const long = '{"a_key_that_spans_two_vectors":[123456789012,"text",true]}';
  const type = t.struct({ a_key_that_spans_two_vectors: t.tuple([t.int, t.string, t.bool]) });
  for (let length = 0; length < long.length; length++) {
    parse(type, long);
    expect(safeParse(type, long.slice(0, length)).error.code).toBe("UnexpectedEndOfInput");
  }
  expect([parse(t.int, "123456"), parse(t.int, "12")]).toEqual([123456, 12]);
});

describe.each([
  ["with Buffer", globalThis.Buffer],
  ["without Buffer", undefined],
])("text, %s", (_, Buffer) => {
  afterEach(() => vi.unstubAllGlobals());

  it("crosses into the core and back unchanged", async () => {
    const { zigjson: fresh } = await freshLibrary();
    const pieces = ["a", "é", "€", "😀", "\ufeff", "\ufffd", "\ud800", "\udc00\ud800"];
    // The lengths put each piece across the end of a window of input, and of a piece of output.
    const strings = [0, 1, 8190, 16_381, 16_382, 16_383, 40_000].flatMap((length) =>
      pieces.flatMap((piece) => [`${"a".repeat(length)}${piece}z`, piece.repeat(length)]),
    );
    vi.stubGlobal("Buffer", Buffer);
    const wrong = strings.filter((string) =>
      [`"${string}"`, new TextEncoder().encode(JSON.stringify(string))].some(
        (input) => fresh.parse(fresh.t.string, input) !== string,
      ),
    );
    const { error } = fresh.safeParse(fresh.t.any, '{"\ud800é":x}');
    vi.unstubAllGlobals();
    expect(wrong.map((string) => [string.length, string.slice(-3)])).toEqual([]);
    expect(error).toMatchObject({ path: ["\ud800é"], column: 7 });
  });
});
