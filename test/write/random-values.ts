// Random types, each with a maker of values that fit it.

import { t } from "zigjson";

const PIECES = [
  "a",
  "key ",
  '"',
  "\\",
  "\n",
  "\u0000",
  "\u001f",
  "\u007f",
  "é",
  "€",
  "😀",
  "\u2028",
  "\ufeff",
  "</script>",
  "{[,:]}",
];
const LONE = ["\ud800", "\udc01"];
const NAMES = [
  "id",
  "userName",
  "a b",
  "__proto__",
  "valueOf",
  "constructor",
  '"}; throw 1; //',
  "é\u2028",
  "7",
  "long".repeat(20),
];

export function randomText(random, pieces = [...PIECES, ...LONE]) {
  return random.list(random.chance(0.2) ? 40 : 4, () => random.pick(pieces)).join("");
}

export const randomUnicode = (random) => randomText(random, PIECES);

const word = (random) => random.below(2 ** 32);

export function randomBits(random, bits) {
  return (
    BigInt.asUintN(bits, (BigInt(word(random)) << 32n) | BigInt(word(random))) >>
    BigInt(random.chance(0.5) ? 0 : random.below(bits))
  );
}

export function randomDouble(random) {
  const sign = random.chance(0.3) ? -1 : 1;
  const scaled = (random.next() + random.next() / 2 ** 32) * 10 ** (random.below(26) - 8);
  const anyBits = new Float64Array(new Uint32Array([word(random), word(random)]).buffer)[0];
  const short = Number(scaled.toPrecision(1 + random.below(16)));
  return sign * random.pick([scaled, short, short, Number.isFinite(anyBits) ? anyBits : 0, random.below(100)]);
}

export function randomSingle(random) {
  const single = Math.fround(randomDouble(random));
  return Number.isFinite(single) ? single : 1;
}

/** `t.any` reads an integer outside the safe range as a bigint, so such a double is left out. */
export function randomJson(random, depth = 2) {
  const kind = random.below(depth > 0 ? 6 : 4);
  if (kind === 0) return random.pick([null, true, false]);
  if (kind === 1) return randomText(random);
  if (kind === 2) return randomDouble(random) % 1e15;
  if (kind === 3) return random.below(1000);
  if (kind === 4) return random.list(3, () => randomJson(random, depth - 1));
  return Object.fromEntries(random.list(3, () => [random.pick(NAMES), randomJson(random, depth - 1)]));
}

class Box {
  constructor(content) {
    this.content = content;
  }
}

function keyTypes(random) {
  return [
    [t.string, () => randomText(random)],
    [t.bool, () => random.chance(0.5)],
    [t.i8, () => random.below(256) - 128],
    [t.u32, () => word(random)],
    [t.int, () => Number(BigInt.asIntN(53, randomBits(random, 53)))],
    [t.i64, () => BigInt.asIntN(64, randomBits(random, 64))],
    [t.quoted(t.u64), () => randomBits(random, 64)],
    [t.enum({ low: "l", high: "é" }), () => random.pick(["low", "high"])],
  ];
}

function leafTypes(random) {
  return [
    ...keyTypes(random),
    [t.null, () => null],
    [t.f64, () => randomDouble(random)],
    [t.quoted(t.f64), () => randomDouble(random)],
    [t.f32, () => randomSingle(random)],
    [t.bigint, () => -(randomBits(random, 64) ** 3n)],
    [t.numberString, () => random.pick(["1.10", "-0", "1E+400", "12345678901234567890"])],
    [t.literal(2n ** 63n), () => 2n ** 63n],
    [t.enum({ one: 1, none: null }), () => random.pick(["one", "none"])],
    [t.enum(["a", "b"], { fallback: "other" }), () => random.pick(["a", "other"])],
    [t.bytes, () => Uint8Array.from(random.list(7, () => random.below(256)))],
    [t.date, () => new Date(Math.floor((random.next() - 0.2) * 2.5e14))],
    [t.typedArray(t.f32), () => Float32Array.from(random.list(3, () => randomSingle(random)))],
    [t.typedArray(t.u64), () => BigUint64Array.from(random.list(3, () => randomBits(random, 64)))],
    [t.check(t.u8, { max: 9 }), () => random.below(10)],
    [t.any, () => randomJson(random)],
    [t.any, () => [2n ** 64n]],
    [t.raw, () => random.pick(["1.10", '{ "a" : [ ] }', "[\n1]", '"x"'])],
  ];
}

/** Gives `[type, makeValue]`, and adds the name of each field to `names`. */
export function randomType(random, depth, names) {
  if (depth === 0 || random.chance(0.15)) return random.pick(leafTypes(random));
  const inner = () => randomType(random, depth - 1, names);
  const struct = () => randomStruct(random, inner, names);
  const using = (make) => () => make(...inner());
  return random.pick([
    struct,
    struct,
    struct,
    using((type, make) => [t.array(t.recursive(() => type)), () => random.list(3, make)]),
    using((type, make) => [t.set(type), () => new Set(random.list(3, make))]),
    using((type, make) => [t.tuple([type, t.bool]), () => [make(), true]]),
    using((type, make) => [t.nullable(t.array(type)), () => (random.chance(0.3) ? null : [make()])]),
    using((type, make) => [
      t.record(type),
      () => Object.fromEntries(random.list(3, () => [randomText(random), make()])),
    ]),
    using((type, make) => {
      const [key, makeKey] = random.pick(keyTypes(random));
      return [t.map(key, type), () => new Map(random.list(3, () => [makeKey(), make()]))];
    }),
    using((type, make) => [
      t.taggedUnion({ some: type, none: t.void }),
      () => (random.chance(0.7) ? { tag: "some", value: make() } : { tag: "none", value: undefined }),
    ]),
    () => {
      const [type, make] = struct();
      const union = t.discriminated("kind", { full: type, empty: t.void });
      return [union, () => (random.chance(0.7) ? { kind: "full", ...make() } : { kind: "empty" })];
    },
    using((type, make) => [
      t.union([t.date, t.struct({ first: type }), t.struct({ first: type, second: t.u8 }), t.array(type)]),
      () => random.pick([new Date(0), { first: make() }, { first: make(), second: 2 }, [make()]]),
    ]),
    using((type, make) => [
      t.custom(type, { parse: (content) => new Box(content), stringify: (box) => box.content }),
      () => new Box(make()),
    ]),
    using((type, make) => [listByTokens(type), () => random.list(3, make)]),
    using((type, make) => [
      t.columns(t.struct({ x: t.i8, y: t.array(type) })),
      () => ({ length: 2, columns: { x: Int8Array.of(1, -2), y: [[make()], []] } }),
    ]),
  ])();
}

function listByTokens(element) {
  return t.fromTokens({
    parse(tokens) {
      const list = [];
      for (tokens.next(); tokens.peekNextTokenType() !== "arrayEnd"; ) list.push(tokens.parse(element));
      tokens.next();
      return list;
    },
    stringify(writer, list) {
      writer.beginArray();
      for (const value of list) writer.write(element, value);
      writer.endArray();
    },
  });
}

function randomStruct(random, inner, names) {
  const fields = random
    .shuffle(NAMES)
    .slice(0, random.below(5))
    .map((name) => {
      names.add(name);
      const [type, make] = inner();
      const fallback = make();
      return random.pick([
        { name, type, make },
        { name, type: t.optional(type), make, absent: 0.5 },
        { name, type: t.field(type, { name: `${name}!`, aliases: [`${name}?`] }), make },
        { name, type: t.field(type, { writeAs: `new ${name}` }), make },
        {
          name,
          type: t.field(type, { default: () => fallback }),
          make: () => (random.chance(0.5) ? fallback : make()),
        },
      ]);
    });
  const unknownFields = random.pick([undefined, undefined, "keep"]);
  const options = { rename: random.pick([undefined, "snake_case"]), unknownFields };
  const make = () =>
    Object.fromEntries([
      ...fields.filter(({ absent = 0 }) => !random.chance(absent)).map(({ name, make }) => [name, make()]),
      ...(unknownFields === "keep" ? [["extra", randomJson(random)]] : []),
    ]);
  return [t.struct(Object.fromEntries(fields.map(({ name, type }) => [name, type])), options), make];
}
