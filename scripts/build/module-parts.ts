// Divides the module into a base and three parts, so that an app bundles only the functions that it can reach.
// ts/base/core/parts.ts is the other side of this.

import binaryen from "binaryen";

/** A part has these functions, and all that only they or later parts call. The base has the rest. */
const PART_ROOTS: readonly (readonly string[])[] = [
  ["decode.value.decodeChecked", "decode.value.decodeCheckedString"],
  [
    "decode.collections.decodeTuple",
    "decode.dictionaries.decodeEntries",
    "decode.scalars.decodeBytes",
    "decode.scalars.decodeDate",
    "decode.unions.decodeDiscriminated",
    "decode.unions.decodeFirstFit",
    "decode.unions.decodeTagged",
  ],
  [
    "decode.document.decodeAt",
    "fillPlaceholders",
    "frameValue",
    "layOut",
    "loadPath",
    "measureLines",
    "readRun",
    "readTokens",
  ],
];

/** For each function with a body, in order: 0 for the base, or the number of its part. */
export function partNumbersOf(module: binaryen.Module): number[] {
  const callees = new Map<string, string[]>();
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const { name, body } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
    if (body) callees.set(plain(name), namesAfter("call", binaryen.emitText(body)));
  }
  const roots = PART_ROOTS.flat();
  const lost = roots.find((name) => !callees.has(name));
  if (lost !== undefined) throw new Error(`The module has no function ${lost}`);

  const declarations = module.emitText().match(/^ \((elem|export) .*/gm) ?? [];
  const entries = namesAfter("", declarations.join("\n")).filter((name) => !roots.includes(name));
  const numbers = new Map<string, number>();
  for (const [number, own] of [entries, ...PART_ROOTS].entries()) {
    const reached = new Set(own);
    for (const name of reached) {
      if (!numbers.has(name)) numbers.set(name, number);
      for (const callee of callees.get(name) ?? []) if (!roots.includes(callee)) reached.add(callee);
    }
  }
  return Array.from(callees.keys(), (name) => numbers.get(name) ?? 0);
}

/** The names in WebAssembly text that follow `keyword`. Binaryen quotes a name that holds unusual characters. */
function namesAfter(keyword: string, text: string): string[] {
  const pattern = new RegExp(`${keyword} \\$(?:"([^"]*)"|([^\\s()]+))`, "g");
  return Array.from(text.matchAll(pattern), ([, quoted, bare]) => plain(quoted ?? bare));
}

/** Zig 0.16 puts the name of the file before that of an exported function, and Zig 0.15 does not. */
function plain(name: string): string {
  return name.replace(/^exports\./, "");
}

const CODE_SECTION = 10;

/** Where each function's body starts and ends. */
function bodiesIn(wasm: Uint8Array): [start: number, end: number][] {
  let at = 8;
  const readLeb128 = (): number => {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      value |= (wasm[at] & 0x7f) << shift;
      if (wasm[at++] < 0x80) return value;
    }
  };
  const skipSized = (): [start: number, end: number] => {
    const length = readLeb128();
    at += length;
    return [at - length, at];
  };
  while (wasm[at++] !== CODE_SECTION) skipSized();
  readLeb128();
  return Array.from({ length: readLeb128() }, skipSized);
}

/**
 * The base, and then each part. The base is the module with the bodies of all other functions zeroed, which leaves valid
 * functions that trap. A part is a list of bodies, each after its offset and length, as zig/tools/unpack.zig reads them.
 */
export function splitModule(wasm: Uint8Array, partNumbers: readonly number[]): Buffer[] {
  const base = Buffer.from(wasm);
  const parts = PART_ROOTS.map((): Uint8Array[] => []);
  for (const [index, [start, end]] of bodiesIn(wasm).entries()) {
    if (partNumbers[index] === 0) continue;
    // The last byte ends the function, and stays.
    const body = wasm.subarray(start, end - 1);
    const header = Buffer.alloc(5);
    header.writeUIntLE(start, 0, 3);
    header.writeUInt16LE(body.length, 3);
    parts[partNumbers[index] - 1].push(header, body);
    base.fill(0, start, end - 1);
  }
  return [base, ...parts.map((pieces) => Buffer.concat(pieces))];
}
