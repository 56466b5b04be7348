import { JsonError } from "../errors/json-error.ts";
import { Exchange } from "../generated/abi.ts";
import type { Engine } from "./engine.ts";
import { linearMemoryBytes, reconsider } from "./engines.ts";

/** Maps each engine in which an arena has memory to the address of its allocator there. */
type Regions = Map<Engine, number>;

let liveArenas = 0;
let collector: FinalizationRegistry<Regions> | undefined;

/**
 * How much linear memory zigjson holds, and how many arenas have not been freed.
 *
 * @example
 * const { linearMemoryBytes, liveArenas } = memoryStats();
 */
export function memoryStats(): { linearMemoryBytes: number; liveArenas: number } {
  return { linearMemoryBytes: linearMemoryBytes(), liveArenas };
}

function freeRegion(regions: Regions, engine: Engine): void {
  if (!engine.isBroken) engine.core.destroyArena(regions.get(engine) as number);
  regions.delete(engine);
  engine.arenas--;
  reconsider(engine);
}

function endArena(regions: Regions): void {
  for (const engine of regions.keys()) freeRegion(regions, engine);
  liveArenas--;
}

export function hasLazyValues(engine: Engine): boolean {
  return engine.exchange[Exchange.lazyBytes] !== 0;
}

export function useAfterFree(what: string): JsonError {
  return new JsonError("UseAfterFree", what);
}

/** The lazy values of one document, in an arena. */
export class Block {
  readonly arena: ArenaMemory;
  readonly engine: Engine;
  readonly address: number;
  readonly length: number;
  #generation: number;

  constructor(arena: ArenaMemory, engine: Engine, address: number, length: number) {
    this.arena = arena;
    this.engine = engine;
    this.address = address;
    this.length = length;
    this.#generation = arena.generation;
  }

  get isAlive(): boolean {
    return this.#generation === this.arena.generation;
  }

  /** Call this when a hook fails a parse whose lazy values were already stored. */
  discard(): void {
    if (this.isAlive) this.arena.takeBack(this);
    this.#generation = -1;
  }
}

/** The memory behind an `Arena`. Each block refers to it, so it is collected only when no value can reach it. */
export class ArenaMemory {
  /** This changes whenever the blocks are freed, so that a stale value can be detected. */
  generation = 0;
  bytesUsed = 0;
  isEnded = false;
  readonly #maxBytes: number;
  readonly #regions: Regions = new Map();

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
    liveArenas++;
    if (typeof FinalizationRegistry === "function") collector ??= new FinalizationRegistry(endArena);
    collector?.register(this, this.#regions, this);
  }

  checkAlive(): void {
    if (this.isEnded) throw useAfterFree("the arena was used after its deinit");
  }

  get capacity(): number {
    let total = 0;
    for (const [engine, handle] of this.#regions)
      if (!engine.isBroken) total += engine.core.arenaCapacity(handle) >>> 0;
    return Math.max(total, this.bytesUsed);
  }

  /** Moves the lazy values of the latest document of `engine` here. */
  keep(engine: Engine): Block {
    const length = engine.exchange[Exchange.lazyBytes];
    this.checkAlive();
    if (this.bytesUsed + length > this.#maxBytes) {
      const detail = `the lazy values need ${length} bytes, and the arena has ${this.#maxBytes - this.bytesUsed} left`;
      throw new JsonError("OutOfMemory", `${detail}. Reset it, or raise its maxBytes`);
    }
    const address = engine.allocated(engine.core.keepLazyValues(this.#regions.get(engine) ?? this.#addRegion(engine)));
    this.bytesUsed += length;
    return new Block(this, engine, address, length);
  }

  #addRegion(engine: Engine): number {
    const handle = engine.allocated(engine.core.createArena());
    this.#regions.set(engine, handle);
    engine.arenas++;
    return handle;
  }

  takeBack({ engine, address, length }: Block): void {
    if (!engine.isBroken) engine.core.freeBlock(this.#regions.get(engine) as number, address, length);
    this.bytesUsed -= length;
  }

  /** Frees every block, and keeps up to `retained` bytes for new ones. */
  reset(retained: number): void {
    this.generation++;
    this.bytesUsed = 0;
    let left = Math.min(retained, 2 ** 32 - 1);
    for (const [engine, handle] of this.#regions) {
      if (left < 1 || engine.isBroken) {
        freeRegion(this.#regions, engine);
        continue;
      }
      engine.core.resetArena(handle, left);
      engine.refresh();
      const capacity = engine.core.arenaCapacity(handle) >>> 0;
      if (capacity > left) freeRegion(this.#regions, engine);
      else left -= capacity;
    }
  }

  end(): void {
    if (this.isEnded) return;
    this.isEnded = true;
    this.generation++;
    collector?.unregister(this);
    endArena(this.#regions);
  }
}
