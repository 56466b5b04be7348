// The one builder of all values, whatever their type. A slot says what it holds, so this code is hot after a few
// messages, and a type brings code of its own only for what JSON has no form for.

import { keysOfShape } from "../../base/core/decode.ts";
import { PIECE_SHIFT, Tag } from "../../base/generated/abi.ts";
import { buildFloats, buildInts, MAX_PREALLOCATED } from "./arrays.ts";
import { buildDictionary, knownKey } from "./dictionaries.ts";
import { buildBigint, buildBytes, buildString, UNIT_MASK } from "./scalars.ts";
import { type Shape, shapeWith } from "./shapes.ts";
import type { Build, Builder } from "./state.ts";

/** Makes the value of the slot whose low word is `build.words[at]`. It is short, so that engines inline it. */
export function buildValue(build: Build, at: number): unknown {
  const low = build.words[at];
  const tag = build.words[at + 1];
  if ((tag & ~UNIT_MASK) === Tag.string) {
    return build.pieces[low >>> PIECE_SHIFT].substring(low & UNIT_MASK, tag & UNIT_MASK);
  }
  if (tag === Tag.int) return low;
  if (tag === Tag.null) return null;
  if (tag === Tag.false) return false;
  return tag === Tag.true ? true : buildComposite(build, at, low, tag);
}

function buildComposite(build: Build, at: number, low: number, tag: number): unknown {
  if (tag >= 0 || tag <= Tag.floor) return build.floats[at >> 1];
  if (tag <= Tag.object) {
    const builder = builderFor(build, tag);
    return typeof builder === "function" ? builder(build, low) : buildObject(build, builder, low);
  }
  if (tag === Tag.array) return low === 0 ? [] : buildArray(build, low);
  if (tag === Tag.floatArray) return buildFloats(build, low);
  return tag === Tag.intArray ? buildInts(build, low) : buildRare(build, at, low, tag);
}

function builderFor(build: Build, tag: number): Builder {
  return tag <= Tag.node ? build.builders[Tag.node - tag] : learntShape(build, Tag.object - tag);
}

function buildRare(build: Build, at: number, low: number, tag: number): unknown {
  switch (tag) {
    case Tag.dictionary:
      return buildDictionary(build, low, buildValue);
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
    case Tag.date:
      return new Date(build.floats[low >> 1]);
    case Tag.bytes:
      return buildBytes(build, low);
    default:
      return build.call.lazyValue(low);
  }
}

function buildArray(build: Build, record: number): unknown[] {
  const length = build.words[record];
  if (length === 1) return [buildValue(build, record + 2)];
  const array = new Array<unknown>(length <= MAX_PREALLOCATED ? length : 0);
  for (let index = 0; index < length; index++) array[index] = buildValue(build, record + 2 + 2 * index);
  return array;
}

/** From a record with a slot for each key. The values pass through a new array, since storing in an old one is slower. */
export function buildObject(build: Build, shape: Shape, record: number): unknown {
  return shape.fused?.(build, record) ?? buildUnfused(build, shape, record);
}

function buildUnfused(build: Build, shape: Shape, record: number): unknown {
  const { size } = shape;
  if (shape.fused !== undefined) shape.unfuse(build, record);
  if (--shape.usesUntilReview === 0) shape.review(build, record, buildValue);
  const values = new Array<unknown>(size);
  for (let index = 0; index < size; index++) values[index] = buildValue(build, record + 2 * index);
  const { literal } = shape;
  return literal === undefined ? shape.assemble(values) : Reflect.apply(literal, undefined, values);
}

function learntShape({ learnt }: Build, id: number): Shape {
  const known = learnt.shapes;
  if (id < known.length && known[id] !== undefined) return known[id];
  while (known.length < id) known.push(undefined);
  known[id] = shapeWith(keysOfShape(learnt.engine, id).map((key) => knownKey(learnt, key)));
  return known[id];
}
