import { create, ScalarType } from "@bufbuild/protobuf";
import { anyPack } from "@bufbuild/protobuf/wkt";
import { randomBits, randomDouble, randomSingle, randomUnicode } from "../../write/random-values.ts";

const PACKED = [
  "test.Scalars",
  "test.Known",
  ...["Duration", "Any", "Struct", "Value", "Empty", "Int64Value"].map((name) => `google.protobuf.${name}`),
];

/** Makes messages in which any field may be set. Zero is positive, since toJsonString drops its sign. */
export function messageMaker(random, registry) {
  const float = (make) => (random.chance(0.2) ? random.pick([Number.NaN, 1 / 0, -1 / 0, 0]) : make(random) + 0);
  const nanos = () => random.pick([0, random.below(1e3) * 1e6, random.below(1e6) * 1e3, random.below(1e9)]);

  function scalar(type) {
    const name = ScalarType[type];
    if (name === "DOUBLE") return float(randomDouble);
    if (name === "FLOAT") return float(randomSingle);
    if (name === "BOOL") return random.chance(0.5);
    if (name === "STRING") return random.chance(0.1) ? "__proto__" : randomUnicode(random);
    if (name === "BYTES") return Uint8Array.from(random.list(6, () => random.below(256)));
    const bits = Number(name.slice(-2));
    const integer = /^[UF]/.test(name) ? randomBits(random, bits) : BigInt.asIntN(bits, randomBits(random, bits));
    return bits === 32 ? Number(integer) : integer;
  }

  function json(depth) {
    const leaves = [() => null, () => true, () => randomUnicode(random), () => randomDouble(random) + 0];
    return random.pick(
      depth > 0 ? [...leaves, () => jsonObject(depth), () => random.list(2, () => json(depth - 1))] : leaves,
    )();
  }
  const jsonObject = (depth) => Object.fromEntries(random.list(2, () => [scalar(ScalarType.STRING), json(depth - 1)]));

  function element(field, depth) {
    if (field.enum?.name === "NullValue") return 0;
    if (field.enum) return random.chance(0.1) ? 77 : random.pick(field.enum.values).number;
    if (!field.message) return field.longAsString ? String(scalar(field.scalar)) : scalar(field.scalar);
    if (field.message.name === "Struct" && field.parent.name !== "Value") return jsonObject(2);
    const isUnwrapped = field.message.file.name.endsWith("wrappers") && field.fieldKind === "message" && !field.oneof;
    return isUnwrapped ? scalar(field.message.fields[0].scalar) : message(field.message, depth - 1);
  }

  function fieldValue(field, depth) {
    if (field.fieldKind === "list") return random.list(2, () => element(field, depth));
    if (field.fieldKind !== "map") return element(field, depth);
    return Object.fromEntries(random.list(2, () => [scalar(field.mapKey), element(field, depth)]));
  }

  const special = {
    Timestamp: () => ({ seconds: BigInt(random.below(315_537_897_600) - 62_135_596_800), nanos: nanos() }),
    Duration() {
      const sign = random.pick([1, -1]);
      return { seconds: BigInt(sign * random.pick([0, random.below(315_576_000_001)])), nanos: sign * nanos() + 0 };
    },
    FieldMask: () => ({ paths: random.list(2, () => random.pick(["a", "user.display_name", "x1_y"])) }),
    Any(depth) {
      const schema = registry.getMessage(random.pick(PACKED));
      return depth > 0 ? anyPack(schema, message(schema, depth - 1)) : {};
    },
  };

  function message(schema, depth) {
    if (Object.hasOwn(special, schema.name)) return create(schema, special[schema.name](depth));
    const made = create(schema);
    for (const field of schema.fields) {
      if ((field.message && depth <= 0) || random.chance(0.5)) continue;
      const value = fieldValue(field, depth);
      if (field.oneof) made[field.oneof.localName] = { case: field.localName, value };
      else made[field.localName] = value;
    }
    const isUnwritable =
      schema.name === "Value" &&
      (!made.kind.case || (made.kind.case === "numberValue" && !Number.isFinite(made.kind.value)));
    return isUnwritable ? message(schema, depth) : made;
  }
  return message;
}
