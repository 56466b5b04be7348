// Builds values that have no type. Each shape that the core has learnt gets a builder, and a generated one if it recurs.

import { Tag } from "../generated/abi.ts";
import { shapeKeys } from "../wasm/decode.ts";
import { buildElements, buildFloats } from "./arrays.ts";
import { addEntries, type Dictionary, finishDictionary, MANY_KEYS, startDictionary } from "./dictionaries.ts";
import { defineOwn, objectBuilder } from "./objects.ts";
import { buildBigint, cutString, inlineCut } from "./scalars.ts";
import type { Recipe } from "./source.ts";
import type { Build, Builder } from "./state.ts";

/** The more shapes have a builder, the more often a further one must recur to get one. */
const USES_BEFORE_COMPILING = 12;
const LONGEST_STRING = 2 ** 29;

export function buildAny(build: Build, at: number): unknown {
  const { words } = build;
  const tag = words[at + 1];
  if (tag >= 0 || tag <= Tag.floor) return build.floats[at >> 1];
  if (tag <= Tag.object) return shapeOf(build, Tag.object - tag).build(build, at);
  const low = words[at];
  if (tag <= Tag.string) return cutString(build, low, Tag.string - tag);
  switch (tag) {
    case Tag.int:
      return low;
    case Tag.null:
      return null;
    case Tag.false:
      return false;
    case Tag.true:
      return true;
    case Tag.array:
      return low === 0 ? [] : buildElements(build, low + 2, words[low], buildAny);
    case Tag.floatArray:
      return buildFloats(build, low + 2, words[low]);
    default:
      return buildRare(build, tag, low);
  }
}

function buildRare(build: Build, tag: number, low: number): unknown {
  if (tag === Tag.dictionary) return buildDictionary(build, low);
  if (tag === Tag.longString) return cutString(build, low, LONGEST_STRING);
  if (tag === Tag.bigint) return buildBigint(build, low);
  return (tag === Tag.i64 ? build.views.signedLongs : build.views.unsignedLongs)[low >> 1];
}

function buildDictionary(build: Build, header: number): Dictionary {
  const { keys } = shapeOf(build, build.words[header]);
  const count = build.words[header + 1];
  // A key that no shape has is probably new, and would cost a new hidden class.
  const startsWithNewKey = build.words[header + 3] >= 0;
  const asHashTable = startsWithNewKey || keys.length + count >= MANY_KEYS;
  const dictionary = startDictionary(asHashTable);
  addKnownKeys(dictionary, build, keys, header - 2 * keys.length);
  addEntries(dictionary, build, header + 2, count, buildAny);
  return finishDictionary(dictionary, asHashTable);
}

function addKnownKeys(target: Dictionary, build: Build, keys: readonly string[], first: number): Dictionary {
  for (let index = 0; index < keys.length; index++) {
    const value = buildAny(build, first + 2 * index);
    if (keys[index] in target) defineOwn(target, keys[index], value);
    else target[keys[index]] = value;
  }
  return target;
}

interface Shape {
  readonly keys: readonly string[];
  build: Builder;
}

function shapeOf({ engine }: Build, id: number): Shape {
  const shapes = engine.shapes as (Shape | undefined)[];
  if (id < shapes.length && shapes[id] !== undefined) return shapes[id];
  while (shapes.length < id) shapes.push(undefined);
  shapes[id] = newShape(shapeKeys(engine, id));
  return shapes[id];
}

function newShape(keys: readonly string[]): Shape {
  let uses = 0;
  const shape: Shape = {
    keys,
    build(build, at) {
      const record = build.words[at];
      if (++uses >= USES_BEFORE_COMPILING + build.engine.compiledShapes) {
        uses = 0;
        build.engine.compiledShapes++;
        const recipeAt = (offset: number): Recipe => recipeLike(build.words[record + offset + 1]);
        shape.build = objectBuilder(
          keys.map((name, index) => ({ name, recipe: recipeAt(2 * index), offset: 2 * index })),
        );
      }
      return addKnownKeys({}, build, keys, record);
    },
  };
  return shape;
}

/** A key tends to hold the same kind of value each time, so that kind is tried first, in line. */
function recipeLike(tag: number): Recipe {
  const trying = (attempt: (tag: string, at: string) => string): Recipe => ({
    build: buildAny,
    inline: (at, source) => `(${attempt(`words[${at} + 1]`, at)} : ${source.bind(buildAny)}(build, ${at}))`,
  });
  if (tag === Tag.int) return trying((found, at) => `${found} === ${Tag.int} ? words[${at}]`);
  if (tag === Tag.null) return trying((found) => `${found} === ${Tag.null} ? null`);
  if (tag === Tag.true || tag === Tag.false) {
    return trying((found) => `${found} === ${Tag.false} ? false : ${found} === ${Tag.true} ? true`);
  }
  if (tag > Tag.string || tag <= Tag.object) return { build: buildAny };
  return trying(
    (found, at) =>
      `${found} <= ${Tag.string} && ${found} > ${Tag.object} ? ${inlineCut(at, `${Tag.string} - ${found}`)}`,
  );
}
