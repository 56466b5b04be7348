// A shape is a list of keys, with the code that makes objects with them. All types share one shape for each list. As its
// use repays it, a shape gains generated code: first a literal, and then a fused function (see literals.ts).

import { canGenerate } from "../../base/dynamic-code.ts";
import { type Blank, blankWithRoom, defineOwn, finishTable, MOST_FIELDS, newTable } from "../../base/objects.ts";
import { type Callees, compileLiteral, fuse, type Literal, noteKinds } from "./literals.ts";
import type { Build } from "./state.ts";

/** How soon a shape gains code. Tests and the fuzzer hasten it, so that small inputs take every path. */
export const pace = {
  /** A shape is reviewed each time that it has made about so many members. A review may give it a literal. */
  membersPerReview: 256,
  fewestUsesPerReview: 8,
  /**
   * A shape gets a literal if at most this many reviews of other shapes, plus the square of its size, came between its
   * last two. A literal that seldom runs is never in the processor's cache, and only a wide one makes up for that.
   */
  mostReviewsBetween: 16,
  /** A shape is fused after this many reviews. The count doubles each time that its fused function meets a surprise. */
  reviewsBeforeFusing: 512,
  /** Before it is fused, a shape records the kinds of its values in this many objects. */
  watchedUses: 256,
};

/** The table is cleared at this size. Shapes that are in use live on in the nodes that have them. */
const MAX_SHAPES = 8192;

/** Counts the reviews of all shapes. */
let clock = 0;

type ShapeMaker = (this: Shape, build: Build, record: number) => unknown;

export class Shape {
  readonly size: number;
  private literal: Literal | undefined = undefined;
  /** Makes the object from its record: the shared loop at first, and later fused code. */
  make: ShapeMaker;
  readonly loop: ShapeMaker;
  usesUntilReview: number;
  private readonly keys: readonly (string | number)[];
  private readonly hasInheritedKey: boolean;
  private readonly blank: Blank | undefined;
  private reviews = 0;
  private latestReview = clock;
  private reviewsBeforeFusing = pace.reviewsBeforeFusing;
  private readonly kinds: number[] = [];

  constructor(names: readonly string[], loop: ShapeMaker) {
    this.make = loop;
    this.loop = loop;
    const keys: (string | number)[] = names.slice();
    let [named, hasInheritedKey] = [names.length, false];
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      if (name in Object.prototype) hasInheritedKey = true;
      if (name.charCodeAt(0) > DIGIT_NINE || !SMALL_INDEX.test(name)) continue;
      keys[index] = Number(name);
      named--;
    }
    this.size = keys.length;
    this.usesUntilReview = usesPerReview(keys.length);
    this.keys = keys;
    this.hasInheritedKey = hasInheritedKey;
    this.blank = named < MOST_FIELDS ? blankWithRoom(named) : undefined;
  }

  objectOf(values: unknown[]): unknown {
    return this.literal === undefined ? this.assemble(values) : Reflect.apply(this.literal, undefined, values);
  }

  private assemble(values: readonly unknown[]): unknown {
    const { keys, blank } = this;
    const object = blank === undefined ? newTable() : new blank();
    for (let index = 0; index < keys.length; index++) {
      if (this.hasInheritedKey) defineOwn(object, keys[index], values[index]);
      else object[keys[index]] = values[index];
    }
    return blank === undefined ? finishTable(object) : object;
  }

  /** Decides whether to generate code now. `record` is that of the object which is about to be made. */
  review(build: Build, record: number, callees: Callees): void {
    this.usesUntilReview = usesPerReview(this.size);
    const between = clock - this.latestReview;
    this.latestReview = ++clock;
    const isSeldomUsed = between > pace.mostReviewsBetween + this.size ** 2;
    if (this.make !== this.loop || (isSeldomUsed && this.literal === undefined) || !canGenerate()) return;
    this.literal ??= compileLiteral(this.keys);
    const watched = ++this.reviews - this.reviewsBeforeFusing;
    if (watched < 0) return;
    noteKinds(this.kinds, this.size, build, record);
    if (watched < pace.watchedUses) this.usesUntilReview = 1;
    else this.make = fuse(this.keys, this.kinds, callees);
  }

  /** The values at `record` are not of the kinds that the shape was fused for. It may be fused again, but later. */
  unfuse(build: Build, record: number): unknown {
    noteKinds(this.kinds, this.size, build, record);
    this.make = this.loop;
    this.reviews = 0;
    this.reviewsBeforeFusing *= 2;
    return this.loop(build, record);
  }
}

function usesPerReview(size: number): number {
  return Math.max(pace.fewestUsesPerReview, Math.ceil(pace.membersPerReview / (size + 1)));
}

const DIGIT_NINE = 0x39;
const SMALL_INDEX = /^(0|[1-9]\d{0,2})$/;

const byKeys = new Map<string, Shape>();

export function internShape(keys: readonly string[], loop: ShapeMaker): Shape {
  const signature = JSON.stringify(keys);
  let shape = byKeys.get(signature);
  if (shape === undefined) {
    if (byKeys.size === MAX_SHAPES) byKeys.clear();
    shape = new Shape(keys, loop);
    byKeys.set(signature, shape);
  }
  return shape;
}
