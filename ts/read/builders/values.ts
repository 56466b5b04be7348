// The one builder of all values, whatever their type. A slot says what it holds, so this code is hot after a few
// messages, and a type brings code of its own only for what JSON has no form for.

import { keysOfShape } from "../../base/core/decode.ts";
import { Failure } from "../../base/errors/issue.ts";
import { PIECE_SHIFT, Tag } from "../../base/generated/abi.ts";
import { buildFloats, buildInts, MAX_PREALLOCATED } from "./arrays.ts";
import { buildDictionary, knownKey } from "./dictionaries.ts";
import { MAX_FUSED_DEPTH } from "./literals.ts";
import { buildBigint, buildBytes, buildLossless, buildString, UNIT_MASK } from "./scalars.ts";
import { internShape, type Shape } from "./shapes.ts";
import type { Build, Builder, ObjectMaker } from "./state.ts";

/** Makes the value of the slot whose low word is `build.words[at]`. */
export function buildValue(build: Build, at: number): unknown {
  return isSimple(build.words[at + 1]) ? buildSimple(build, at) : buildNested(build, at);
}

/** Whether the slot holds a short string, a small integer, a boolean, null or a member of an enum. */
function isSimple(tag: number): boolean {
  return tag < 0 && tag > Tag.array;
}

/** This function is kept short, so that engines inline it. */
function buildSimple({ words, pieces, constants }: Build, at: number): unknown {
  const low = words[at];
  const tag = words[at + 1];
  if (tag >= Tag.string) return pieces[low >>> PIECE_SHIFT].substring(low & UNIT_MASK, tag & UNIT_MASK);
  return tag === Tag.int ? low : tag === Tag.null ? null : tag === Tag.constant ? constants[low] : tag === Tag.true;
}

/**
 * Gives the function that builds a slot's value. A wrapping builder calls that itself, since a stack frame in between
 * would lower the depth of nesting that the stack can hold.
 */
export function makerAt(build: Build, at: number): (build: Build, low: number, at: number) => unknown {
  const tag = build.words[at + 1];
  if (tag === Tag.array) return buildArray;
  const builder = tag <= Tag.node && tag > Tag.floor ? build.builderWithId(Tag.node - tag) : undefined;
  return typeof builder === "function" ? builder : buildAt;
}

function buildAt(build: Build, _: number, at: number): unknown {
  return isSimple(build.words[at + 1]) ? buildSimple(build, at) : buildNested(build, at);
}

/** Makes the value of a document or a record. The issues that were listed on the way are thrown at its end. */
export function buildWhole(build: Build, at: number): unknown {
  build.throwingLevels = 0;
  build.fusedDepth = 0;
  const value = buildValue(build, at);
  if (build.failures === undefined) return value;
  throw new Failure(build.failures.flatMap(({ issues }) => issues));
}

function buildNested(build: Build, at: number): unknown {
  const low = build.words[at];
  const tag = build.words[at + 1];
  if (tag >= 0 || tag <= Tag.floor) return build.floats[at >> 1];
  if (tag <= Tag.object) {
    const builder = builderFor(build, tag);
    if (typeof builder === "function") return builder(build, low);
    return build.fusedDepth < MAX_FUSED_DEPTH ? builder.make(build, low) : builder.loop(build, low);
  }
  if (tag === Tag.array) return buildArray(build, low);
  if (tag === Tag.floatArray) return buildFloats(build, low);
  if (tag === Tag.intArray) return buildInts(build, low);
  if (tag === Tag.dictionary) return buildDictionary(build, low, buildValue);
  return buildRare(build, at, low, tag);
}

function builderFor(build: Build, tag: number): Builder {
  return tag <= Tag.node ? build.builderWithId(Tag.node - tag) : learntShape(build, Tag.object - tag);
}

function buildRare(build: Build, at: number, low: number, tag: number): unknown {
  switch (tag) {
    case Tag.longString:
      return buildString(build, at);
    case Tag.text:
      return JSON.parse(buildString(build, low));
    case Tag.i64:
      return build.views.signedLongs[low >> 1];
    case Tag.u64:
      return build.views.unsignedLongs[low >> 1];
    case Tag.bigint:
      return buildBigint(build, low);
    case Tag.numberText:
      return buildLossless(buildString(build, low));
    case Tag.date:
      return new Date(build.floats[low >> 1]);
    case Tag.bytes:
      return buildBytes(build, low);
    default:
      return build.call.lazyValue(low);
  }
}

function buildArray(build: Build, record: number): unknown[] {
  if (record === 0) return [];
  const length = build.words[record];
  if (length === 1)
    return [isSimple(build.words[record + 3]) ? buildSimple(build, record + 2) : buildNested(build, record + 2)];
  const array = new Array<unknown>(length <= MAX_PREALLOCATED ? length : 0);
  for (let index = 0, at = record + 2; index < length; index++, at += 2) {
    array[index] = isSimple(build.words[at + 1]) ? buildSimple(build, at) : buildNested(build, at);
  }
  return array;
}

const CALLEES = { buildValue, buildArray };

/** Builds an object from one slot for each key. The array is new each time, since V8 stores more slowly in an old one. */
function buildObject(this: Shape, build: Build, record: number): unknown {
  if (--this.usesUntilReview === 0) this.review(build, record, CALLEES);
  const values = new Array<unknown>(this.size);
  for (let index = 0, at = record; index < values.length; index++, at += 2) {
    values[index] = isSimple(build.words[at + 1]) ? buildSimple(build, at) : buildNested(build, at);
  }
  return this.objectOf(values);
}

export function shapeWith(keys: readonly string[]): Shape {
  return internShape(keys, buildObject);
}

function learntShape({ learnt }: Build, id: number): ObjectMaker {
  const known = learnt.shapes;
  if (id < known.length && known[id] !== undefined) return known[id];
  while (known.length < id) known.push(undefined);
  known[id] = shapeWith(keysOfShape(learnt.engine, id).map((key) => knownKey(learnt, key)));
  return known[id];
}
