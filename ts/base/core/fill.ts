import { Exchange } from "../generated/abi.ts";
import type { NativeText } from "../unicode.ts";
import { outOfMemory } from "./engine.ts";
import { withEngine } from "./engines.ts";
import { streamExports } from "./exports.ts";
import { loadText } from "./load-text.ts";

/** Whether the core can fill placeholders in this runtime. Asking compiles the module, which may be forbidden. */
export function canFill(): boolean {
  try {
    return withEngine(0, (engine) => engine.native !== undefined);
  } catch {
    return false;
  }
}

export interface Filling {
  /** How many bytes of the input were consumed. */
  readonly read: number;
  /** Text, or a view that is good until the next call of the core. */
  readonly filled: string | Uint8Array;
}

/** Has the core copy the start of `json`, and fill the placeholders that refer to `piece`, whose text is `text`. */
export function fillPlaceholders(json: Uint8Array, piece: number, text: string, asText: boolean): Filling {
  return withEngine(0, (engine) => {
    loadText(engine, json);
    (engine.native as NativeText).ucs2Write(text, engine.exchange[Exchange.window], 2 * text.length);
    const read = engine.call((core) => streamExports(core).fillPlaceholders(json.length, piece, asText));
    if (read < 0) throw outOfMemory();
    // The call may have grown the memory, which replaces every view, including `native`.
    const { exchange, bytes } = engine;
    const native = engine.native as NativeText;
    const start = exchange[Exchange.output];
    const end = start + exchange[Exchange.outputLen];
    if (!asText) return { read, filled: bytes.subarray(start, end) };
    const filled = exchange[Exchange.outputIsWide] ? native.ucs2Slice(start, end) : native.latin1Slice(start, end);
    return { read, filled };
  });
}
