// Linear memory never shrinks, so it is given back by dropping an instance. Large inputs have an instance of their own,
// which the arenas of small ones cannot keep alive.

import { Engine, outOfMemory } from "./engine.ts";
import { compiledModule } from "./module.ts";

const MIB = 1 << 20;
const LARGE_INPUT = MIB;
/** Engines that hold more than this together are dropped once they have been idle for a moment. */
const KEPT_BYTES = 30 * MIB;
const IDLE_MS = 50;
/** An engine this large is dropped at once: a timer never fires inside a synchronous loop. */
const HUGE_BYTES = 256 * MIB;

/** The first engine takes small inputs, and the second large ones. */
const engines: (Engine | undefined)[] = [undefined, undefined];
/** These engines take no more input, but still hold live arenas. */
const retired = new Set<Engine>();
let idleTimer: ReturnType<typeof setTimeout> | undefined;
let wasUsed = false;

/** An engine for an input of about `size` bytes. Pair each call with `release`. */
export function acquire(size: number): Engine {
  const engine = size < LARGE_INPUT ? smallEngine() : (engines[1] ?? start(1));
  engine.calls++;
  return engine;
}

/** Gives the engine for a small input. The caller must run no user code, and so needs no `release`. */
export function smallEngine(): Engine {
  const engine = engines[0] ?? start(0);
  if (engine.isBroken === false) return engine;
  drop(engine);
  return start(0);
}

function start(tier: number): Engine {
  const module = compiledModule();
  try {
    const engine = new Engine(module);
    engines[tier] = engine;
    return engine;
  } catch (error) {
    throw error instanceof RangeError && /memory/i.test(error.message) ? outOfMemory() : error;
  }
}

export function release(engine: Engine): void {
  engine.calls--;
  engine.scope = undefined;
  if (engine.isBroken || engine.bytes.length > KEPT_BYTES / 2) reconsider(engine);
}

/** Call this when `engine` may have become idle, so that it can be dropped. */
export function reconsider(engine: Engine): void {
  if (engine.isBroken || (isIdle(engine) && engine.bytes.length > HUGE_BYTES)) {
    drop(engine);
    return;
  }
  if (engine.calls === 0 && engine.bytes.length > HUGE_BYTES) engine.core.freeBuffers();
  wasUsed = true;
  if (idleTimer === undefined && linearMemoryBytes() > KEPT_BYTES) checkLater();
}

function isIdle(engine: Engine): boolean {
  return engine.calls === 0 && engine.arenas === 0;
}

function drop(engine: Engine): void {
  if (engines.includes(engine)) engines[engines.indexOf(engine)] = undefined;
  if (engine.arenas > 0) retired.add(engine);
  else retired.delete(engine);
}

function checkLater(): void {
  wasUsed = false;
  try {
    idleTimer = setTimeout(dropIdle, IDLE_MS);
    idleTimer.unref?.();
  } catch {
    // Edge runtimes allow no timer outside a request. The next call tries again.
  }
}

function dropIdle(): void {
  idleTimer = undefined;
  if (wasUsed) {
    checkLater();
    return;
  }
  for (const engine of [...engines].reverse()) {
    if (engine === undefined || linearMemoryBytes() <= KEPT_BYTES) continue;
    if (isIdle(engine)) drop(engine);
    else engine.core.freeBuffers();
  }
}

export function linearMemoryBytes(): number {
  let total = (engines[0]?.bytes.length ?? 0) + (engines[1]?.bytes.length ?? 0);
  for (const engine of retired) total += engine.bytes.length;
  return total;
}

/** Runs `work` with an engine for `size` bytes of input. */
export function withEngine<T>(size: number, work: (engine: Engine) => T): T {
  const engine = acquire(size);
  try {
    return work(engine);
  } finally {
    release(engine);
  }
}
