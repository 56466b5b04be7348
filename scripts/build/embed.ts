// Spells the module as text for a bundle. LZMA makes it a fifth smaller than gzip does, and text in digits of six bits
// gzips back to almost that size. zig/tools/unpack.zig reads it. A digit is a character from "?" to "~".

// Imported by a name that the type checker cannot follow: the package's types are its sources, which fail our settings.
const { compress } = (await import("lzma1" as string)) as {
  compress(data: Uint8Array, level: number): Uint8Array;
};

const FIRST_DIGIT = 63;
/** The settings, the size of the dictionary and the length. */
const HEADER_BYTES = 13;
const STRONGEST = 9;

/** The source of constants for ts/base/core/bundled.ts. */
export function embedded(wasm: Uint8Array, unpacker: Uint8Array): string {
  const stream = compress(wasm, STRONGEST).subarray(HEADER_BYTES);
  const bits = Array.from(stream, (byte) => byte.toString(2).padStart(8, "0")).join("");
  const text = bits.replace(/.{1,6}/g, (digit) =>
    String.fromCharCode(FIRST_DIGIT + Number.parseInt(digit.padEnd(6, "0"), 2)),
  );
  return `export const WASM_TEXT: string = ${JSON.stringify(text)};
export const WASM_LENGTH: number = ${wasm.length};
export const UNPACKER_HEX: string = "${Buffer.from(unpacker).toString("hex")}";
`;
}
