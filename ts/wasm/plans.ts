// Keeps plans in linear memory. When they outgrow a budget all are dropped, and those still in use are loaded again:
// that frees the plans of collected types without finalizers, which never run inside a synchronous loop.

import { type Engine, newEpoch, outOfMemory } from "./engine.ts";
import { loadText } from "./input.ts";

const FIRST_BUDGET = 1 << 20;

class PlanStore {
  handles = new WeakMap<StoredPlan, number>();
  readonly everLoaded = new WeakSet<StoredPlan>();
  budget = FIRST_BUDGET;
  loads = 0;
  reloads = 0;
}

const stores = new WeakMap<Engine, PlanStore>();

export class StoredPlan {
  readonly #words: Uint8Array;
  #epoch = 0;
  #handle = 0;

  constructor(words: Uint8Array) {
    this.#words = words;
  }

  /** Loading uses the input buffer, so this comes before the input is loaded. */
  handleIn(engine: Engine): number {
    if (this.#epoch !== engine.planEpoch) {
      const store = stores.get(engine) ?? new PlanStore();
      stores.set(engine, store);
      this.#handle = store.handles.get(this) ?? this.#load(engine, store);
      this.#epoch = engine.planEpoch;
    }
    return this.#handle;
  }

  #load(engine: Engine, store: PlanStore): number {
    if (engine.core.planBytes() > store.budget) makeRoom(engine, store);
    const handle = engine.core.loadPlan(loadText(engine, this.#words, Number.POSITIVE_INFINITY));
    engine.refresh();
    if (handle === 0) throw outOfMemory();
    store.handles.set(this, handle);
    store.loads++;
    if (store.everLoaded.has(this)) store.reloads++;
    store.everLoaded.add(this);
    return handle;
  }
}

function makeRoom(engine: Engine, store: PlanStore): void {
  // Plans that keep coming back are alive, and need a larger budget.
  if (2 * store.reloads >= store.loads) {
    store.budget *= 2;
    return;
  }
  engine.core.dropPlans();
  engine.planEpoch = newEpoch();
  store.handles = new WeakMap();
  store.loads = 0;
  store.reloads = 0;
}
