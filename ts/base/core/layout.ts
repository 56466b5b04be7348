import { Exchange } from "../generated/abi.ts";
import { type Engine, outOfMemory } from "./engine.ts";
import { withEngine } from "./engines.ts";
import { streamExports } from "./exports.ts";
import { loadText } from "./load-text.ts";

/** Has the core replace the whitespace of well-formed JSON. The text may come in pieces, split between tokens. */
export class Layout {
  readonly #indent: string;
  /** The core's state after the latest piece. It is kept here, since each piece may go to another engine. */
  #state = 0;

  /** `indent` is one level: spaces, a tab, or nothing to minify. */
  constructor(indent: string) {
    this.#indent = indent;
  }

  /** `keep` is given a view of linear memory, and must not call the core. */
  of<T>(text: Uint8Array, keep: (bytes: Uint8Array) => T): T {
    return withEngine(text.length, (engine) => keep(this.ofLoaded(engine, loadText(engine, text))));
  }

  /** Returns a view, which is valid until the next call of the core. */
  ofLoaded(engine: Engine, length: number): Uint8Array {
    const state = engine.call((core) =>
      streamExports(core).layOut(length, this.#indent.length, this.#indent.charCodeAt(0), this.#state),
    );
    if (state < 0) throw outOfMemory();
    this.#state = state;
    const address = engine.exchange[Exchange.output];
    return engine.bytes.subarray(address, address + engine.exchange[Exchange.outputLen]);
  }
}
