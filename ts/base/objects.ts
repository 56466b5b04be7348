// Makes plain objects in the form that V8 fills fastest.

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
 * Gives a constructor of empty, plain objects with room for `keyCount` properties. `{}` has room for only four, and then
 * grows by copying. V8 sizes an instance by counting the assignments in its constructor and its parent constructors,
 * even those that never run. So each constructor in this chain adds room for eight.
 */
export function blankWithRoom(keyCount: number): Blank {
  const blank = unnamedConstructor();
  blank.prototype = Object.prototype;
  return keyCount <= 8 ? blank : Object.setPrototypeOf(blank, blankFor(keyCount - 8));
}

/** The constructor has no name, since a debugger would show that name with each object. */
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
