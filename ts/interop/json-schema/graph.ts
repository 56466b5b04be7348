/** Everything that can be reached from `roots`, themselves included, nearest first. */
export function reachable<T>(roots: Iterable<T>, next: (from: T) => Iterable<T>): Set<T> {
  const found = new Set(roots);
  for (const item of found) for (const child of next(item)) found.add(child);
  return found;
}

export interface Ordering<T> {
  /** Each item comes after the items that it leads to, except along an edge that closes a cycle. */
  readonly order: readonly T[];
  /** Every cycle passes through one of these items. */
  readonly cycleHeads: ReadonlySet<T>;
}

/** Walks depth first with an explicit stack, since a long chain of references would overflow the call stack. */
export function inDependencyOrder<T>(roots: Iterable<T>, next: (from: T) => Iterable<T>): Ordering<T> {
  const order: T[] = [];
  const cycleHeads = new Set<T>();
  const isOpen = new Map<T, boolean>();
  const stack: [T, Iterator<T>][] = [];
  const enter = (item: T): void => {
    if (isOpen.get(item) === true) cycleHeads.add(item);
    if (isOpen.has(item)) return;
    isOpen.set(item, true);
    stack.push([item, next(item)[Symbol.iterator]()]);
  };
  for (const root of roots) {
    enter(root);
    while (stack.length > 0) {
      const [item, children] = stack[stack.length - 1];
      const child = children.next();
      if (child.done !== true) {
        enter(child.value);
        continue;
      }
      stack.pop();
      isOpen.set(item, false);
      order.push(item);
    }
  }
  return { order, cycleHeads };
}

/** Returns the items that pass `test`, or that lead to an item that does. */
export function leadingTo<T>(items: Iterable<T>, next: (from: T) => Iterable<T>, test: (item: T) => boolean): Set<T> {
  const all = [...items];
  const parents = new Map<T, T[]>(all.map((item) => [item, []]));
  for (const item of all) for (const child of next(item)) parents.get(child)?.push(item);
  return reachable(all.filter(test), (item) => parents.get(item) ?? []);
}

export function cached<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

export function once<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
