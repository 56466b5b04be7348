// Where there is no `Buffer`, WebAssembly's string builtins stand in for it. In Chromium they move UTF-16 several times
// as fast as `TextDecoder` and `TextEncoder`, cost less for each call, and keep lone surrogates.

import { STRING_BRIDGE } from "../generated/string-bridge.ts";
import { decodeLoosely, type NativeText } from "../unicode.ts";

interface BridgeExports {
  readBytes(from: number, count: number): string;
  readUnits(from: number, count: number): string;
  writeUnits(text: string, to: number): void;
}

/** The length of the scratch array in string-bridge.wat. */
const MOST_UNITS = 16384;
/** Beyond this many ASCII characters, the speed of `TextDecoder` makes up for the cost of a call. */
const SHORT_TEXT = 320;

class StringBridge implements NativeText {
  readonly #memory: WebAssembly.Memory;
  readonly #exports: BridgeExports;

  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory) {
    this.#memory = memory;
    this.#exports = new WebAssembly.Instance(module, { core: { memory } }).exports as unknown as BridgeExports;
  }

  latin1Slice(start: number, end: number): string {
    if (end - start > SHORT_TEXT) return decodeLoosely(new Uint8Array(this.#memory.buffer, start, end - start));
    return start === end ? "" : this.#exports.readBytes(start, end - start);
  }

  ucs2Slice(start: number, end: number): string {
    let text = "";
    for (let at = start; at < end; at += 2 * MOST_UNITS) {
      text += this.#exports.readUnits(at, Math.min((end - at) / 2, MOST_UNITS));
    }
    return text;
  }

  ucs2Write(text: string, offset: number): number {
    for (let at = 0; at < text.length; at += MOST_UNITS) {
      this.#exports.writeUnits(text.slice(at, at + MOST_UNITS), offset + 2 * at);
    }
    return 2 * text.length;
  }
}

type ModuleWithOptions = new (bytes: BufferSource, options: { builtins: string[] }) => WebAssembly.Module;

let compiled: WebAssembly.Module | undefined;
let isUnsupported = false;

export function stringBridge(memory: WebAssembly.Memory): NativeText | undefined {
  if (isUnsupported) return undefined;
  try {
    compiled ??= new (WebAssembly.Module as ModuleWithOptions)(new Uint8Array(STRING_BRIDGE), {
      builtins: ["js-string"],
    });
    return new StringBridge(compiled, memory);
  } catch {
    isUnsupported = true;
    return undefined;
  }
}
