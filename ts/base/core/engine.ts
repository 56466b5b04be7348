import { JsonError } from "../errors/json-error.ts";
import { EXCHANGE_WORDS, Exchange } from "../generated/abi.ts";
import { type NativeText, nativeTextOf } from "../unicode.ts";
import type { CoreExports } from "./exports.ts";
import { stringBridge } from "./string-bridge.ts";

export function outOfMemory(): JsonError {
  return new JsonError("OutOfMemory", "linear memory cannot grow any further");
}

const MAX_SPARE_SLOTS = 1 << 17;

/** Up to this many words, a loop is quicker than making a view to copy from. */
const FEW_WORDS = 96;

/** Views of a result's records, one for each kind of number. */
export class RecordViews {
  readonly words: Int32Array;
  readonly floats: Float64Array;
  readonly signedLongs: BigInt64Array;
  readonly unsignedLongs: BigUint64Array;

  constructor(buffer: ArrayBufferLike, address: number, slots: number) {
    this.words = new Int32Array(buffer, address, 2 * slots);
    this.floats = new Float64Array(buffer, address, slots);
    this.signedLongs = new BigInt64Array(buffer, address, slots);
    this.unsignedLongs = new BigUint64Array(buffer, address, slots);
  }
}

/** One instance of the module, with views of its memory. Call `refresh` after any call that may allocate. */
export class Engine {
  readonly core: CoreExports;
  bytes!: Uint8Array;
  words!: Uint32Array;
  /** Indexed by `Exchange`. */
  exchange!: Uint32Array;
  native: NativeText | undefined;
  /** How many calls are under way. Hooks can nest them. */
  calls = 0;
  /** How many arenas have memory here. */
  arenas = 0;
  /** Set when a call of the core has thrown, which leaves its stack pointer wrong. The memory can still be read. */
  isBroken = false;
  /** Tells the core what a node is, when input first reaches it. */
  linker: { describe(node: number, indentation: number): number } | undefined = undefined;
  /** The linker's state for the type being read. It is cleared after the call, so that the type can be collected. */
  scope: object | undefined = undefined;
  readonly #exchangeAddress: number;
  #records: RecordViews | undefined;
  #spareCopy: RecordViews | undefined;
  #recordsAddress = 0;
  #recordsCapacity = 0;

  constructor(module: WebAssembly.Module) {
    const describeNode = (id: number, indentation: number): unknown => this.linker?.describe(id, indentation);
    const instance = new WebAssembly.Instance(module, { env: { describeNode } });
    // Copied, because V8 keeps the exports in a hash table and would look each one up at every call.
    this.core = Object.fromEntries(Object.entries(instance.exports)) as unknown as CoreExports;
    this.#exchangeAddress = this.core.start();
    this.#view();
  }

  /** Wraps a call of the core that may allocate, or run out of stack. */
  call(work: (core: CoreExports) => number): number {
    try {
      return work(this.core);
    } catch (error) {
      this.isBroken = true;
      throw error;
    } finally {
      this.refresh();
    }
  }

  /** Takes the result of a call that allocates and gives 0 without memory. Returns it as an unsigned number. */
  allocated(result: number): number {
    this.refresh();
    if (result === 0) throw outOfMemory();
    return result >>> 0;
  }

  /** Growth detaches every view. */
  refresh(): void {
    if (this.exchange.length === 0) this.#view();
  }

  #view(): void {
    const { buffer } = this.core.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Uint32Array(buffer);
    this.exchange = new Uint32Array(buffer, this.#exchangeAddress, EXCHANGE_WORDS);
    this.native = nativeTextOf(buffer) ?? this.native ?? stringBridge(this.core.memory);
    this.#records = undefined;
  }

  /** Views the latest records. They are valid until the next call of the core. */
  records(): RecordViews {
    const address = this.exchange[Exchange.records];
    const capacity = this.exchange[Exchange.recordsCapacity];
    if (this.#records === undefined || address !== this.#recordsAddress || capacity !== this.#recordsCapacity) {
      this.#records = new RecordViews(this.bytes.buffer, address, capacity);
      this.#recordsAddress = address;
      this.#recordsCapacity = capacity;
    }
    return this.#records;
  }

  /** Copies the latest records. The copy is valid until it is given to `recycle`. */
  copyRecords(): RecordViews {
    const slots = this.exchange[Exchange.recordsLen];
    const spare = this.#spareCopy;
    this.#spareCopy = undefined;
    const fits = spare !== undefined && spare.floats.length >= slots;
    const copy = fits ? spare : new RecordViews(new ArrayBuffer(8 * slots), 0, slots);
    const { words } = this.records();
    if (2 * slots > FEW_WORDS) copy.words.set(words.subarray(0, 2 * slots));
    else for (let at = 0; at < 2 * slots; at++) copy.words[at] = words[at];
    return copy;
  }

  /** Keeps a copy's buffer for the next one: for a small document, a new buffer costs as much as the decoding. */
  recycle(copy: RecordViews): void {
    if (copy.floats.length <= MAX_SPARE_SLOTS) this.#spareCopy = copy;
  }
}
