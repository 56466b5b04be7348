// Spells the module as text for a bundle. LZMA makes it a fifth smaller than gzip does, and the text gzips back to almost
// that size. zig/tools/unpack.zig reads it.

// Imported by a name that the type checker cannot follow: the package's types are its sources, which fail our settings.
const { compress } = (await import("lzma1" as string)) as {
  compress(data: Uint8Array, level: number): Uint8Array;
};

/** The characters from "#" to "~", but the backslash. With fewer, gzip would spend bytes on chance repeats. */
const DIGITS = Array.from({ length: 92 }, (_, index) => String.fromCharCode(35 + index)).filter(
  (each) => each !== "\\",
);
/** The first so many digits stand for six bits each, and the others for seven. */
const SHORT_DIGITS = 128 - DIGITS.length;
/** The settings, the size of the dictionary and the length. */
const HEADER_BYTES = 13;
const STRONGEST = 9;
const TEXT_NAMES = ["BASE_TEXT", "RULES_TEXT", "KINDS_TEXT", "STREAMS_TEXT"];

interface Unpacker {
  readonly memory: WebAssembly.Memory;
  textAddress(): number;
  unpack(moduleLength: number, streamLength: number): number;
  digitsRead(): number;
}

function inDigits(stream: Uint8Array): string {
  const bits = Array.from(stream, (byte) => byte.toString(2).padStart(8, "0")).join("");
  let text = "";
  for (let at = 0; at < bits.length; ) {
    const seven = Number.parseInt(bits.slice(at, at + 7).padEnd(7, "0"), 2);
    const isShort = seven >> 1 < SHORT_DIGITS;
    text += DIGITS[isShort ? seven >> 1 : seven - SHORT_DIGITS];
    at += isShort ? 6 : 7;
  }
  return text;
}

/** The source of constants for ts/base/core/bundled.ts. All parts are one stream, so each gains from those before it. */
export function embedded(parts: readonly Buffer[], unpacker: Buffer<ArrayBuffer>): string {
  const text = inDigits(compress(Buffer.concat(parts), STRONGEST).subarray(HEADER_BYTES));
  const ends = parts.map((_, index) => Buffer.concat(parts.slice(0, index + 1)).length);
  const textEnds = ends.map((end) => {
    const instance = new WebAssembly.Instance(new WebAssembly.Module(unpacker)).exports as unknown as Unpacker;
    Buffer.from(instance.memory.buffer).write(text, instance.textAddress());
    instance.unpack(ends[0], end);
    return instance.digitsRead();
  });
  const texts = TEXT_NAMES.map(
    (name, index) =>
      `export const ${name}: string = ${JSON.stringify(text.slice(textEnds[index - 1], textEnds[index]))};`,
  );
  return `${texts.join("\n")}
export const PART_ENDS: readonly number[] = [${ends}];
export const UNPACKER_HEX: string = "${unpacker.toString("hex")}";
`;
}
