// Spells the module as text that gzips almost as small as its bytes do. Hex gzips an eighth larger and base64 a third.
//
// Byte values are ranked by how often they occur. A digit is a character from "?" to "~". The first 60 ranks take one
// digit, and the others two: 60 + rank / 64, then rank % 64.

import binaryen from "binaryen";

const FIRST_DIGIT = 63;
const SINGLES = 60;
const RANKS = 256;

/** Memory holds the byte value of each rank, then the text. The bytes take the text's place. */
function unpacker(byRank: readonly number[], textLength: number): Uint8Array {
  const end = RANKS + textLength;
  const digit = `(i32.sub (i32.load8_u (local.get $from)) (i32.const ${FIRST_DIGIT}))`;
  const advance = (name: string): string => `(local.set $${name} (i32.add (local.get $${name}) (i32.const 1)))`;
  const module = binaryen.parseText(`(module
    (memory (export "memory") ${Math.ceil(end / 65536)})
    (data (i32.const 0) "${byRank.map((byte) => `\\${byte.toString(16).padStart(2, "0")}`).join("")}")
    (func (export "unpack") (result i32) (local $from i32) (local $count i32) (local $rank i32)
      (local.set $from (i32.const ${RANKS}))
      (loop $next
        (if (i32.ge_u (local.tee $rank ${digit}) (i32.const ${SINGLES})) (then
          ${advance("from")}
          (local.set $rank (i32.add (i32.shl (i32.sub (local.get $rank) (i32.const ${SINGLES})) (i32.const 6)) ${digit}))))
        (i32.store8 offset=${RANKS} (local.get $count) (i32.load8_u (local.get $rank)))
        ${advance("count")}
        ${advance("from")}
        (br_if $next (i32.lt_u (local.get $from) (i32.const ${end}))))
      (local.get $count)))`);
  if (!module.validate()) throw new Error("The unpacker is not valid");
  return module.emitBinary();
}

/** The source of constants for ts/base/core/bundled.ts. */
export function embedded(wasm: Uint8Array): string {
  const counts = new Array<number>(RANKS).fill(0);
  for (const byte of wasm) counts[byte]++;
  const byRank = [...counts.keys()].sort((one, other) => counts[other] - counts[one]);
  const digits = (...values: number[]): string => String.fromCharCode(...values.map((value) => FIRST_DIGIT + value));
  const spellings = new Map(
    byRank.map((byte, rank) => [byte, rank < SINGLES ? digits(rank) : digits(SINGLES + (rank >> 6), rank & 63)]),
  );
  const text = Array.from(wasm, (byte) => spellings.get(byte)).join("");
  return `export const WASM_TEXT: string = ${JSON.stringify(text)};
export const WASM_TEXT_AT: number = ${RANKS};
export const UNPACKER_HEX: string = "${Buffer.from(unpacker(byRank, text.length)).toString("hex")}";
`;
}
