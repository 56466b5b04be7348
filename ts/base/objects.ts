// Plain objects, made in the form in which the engine fills them fastest.

export type Dictionary = Record<string | number, unknown>;

/** Sets a property even where the prototype has a setter, such as `__proto__`, or is frozen. */
export function defineOwn(object: object, key: string | number, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** `object[key] = value`, whatever the key. */
export function put(object: Dictionary, key: string, value: unknown): void {
  if (key in Object.prototype) defineOwn(object, key, value);
  else object[key] = value;
}

/** From this many keys on, V8 keeps an object as a hash table, as it does for `JSON.parse`. */
export const MOST_FIELDS = 128;

export type Blank = new () => Dictionary;

const blanks: Blank[] = [];

/**
 * `{}` has room for four properties. V8 copies the rest at every third that is added, and gives up on a hidden class
 * after sixteen. It sizes an instance by the assignments in its constructor and in those above it, run or not. So this
 * gives a constructor of plain, empty objects with room for eight more than the one before.
 */
export function blankWithRoom(keyCount: number): Blank {
  const blank = unnamedConstructor();
  blank.prototype = Object.prototype;
  return keyCount <= 8 ? blank : Object.setPrototypeOf(blank, blankFor(keyCount - 8));
}

/** A debugger would show the name of a named one with each of its objects. */
function unnamedConstructor(): Blank {
  return function (this: Dictionary, never?: true): void {
    if (never) this.a = this.b = this.c = this.d = this.e = this.f = this.g = this.h = never;
  } as never;
}

function blankFor(keyCount: number): Blank {
  const eights = Math.max(0, keyCount - 1) >> 3;
  while (blanks.length <= eights) blanks.push(blankWithRoom(8 * blanks.length + 8));
  return blanks[eights];
}

/** An empty object with room for so many properties, which is at most `MOST_FIELDS`. */
export function newObject(keyCount: number): Dictionary {
  return keyCount <= 4 ? {} : new (blankFor(keyCount))();
}

/** V8 makes an object without a prototype a hash table from the start. Finish it with `finishTable`. */
export function newTable(): Dictionary {
  return Object.create(null);
}

export function finishTable(table: Dictionary): Dictionary {
  return Object.setPrototypeOf(table, Object.prototype);
}
