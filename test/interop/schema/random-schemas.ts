const KEYS = ["a", "b", "ab"];

function objectOf(random, make) {
  return Object.fromEntries(random.list(3, () => [random.pick(KEYS), make()]));
}

/** Small values from a small alphabet, so that many of them fit a random schema. */
export function randomValue(random, depth = 2) {
  const roll = depth === 0 ? 1 : random.next();
  if (roll < 0.45) return objectOf(random, () => randomValue(random, depth - 1));
  if (roll < 0.65) return random.list(3, () => randomValue(random, depth - 1));
  return random.pick([0, 1, 2, -1, 1.5, 300, "", "a", "b", "ab", null, true, false]);
}

const LEAVES = [true, false, {}, { type: "string" }, { type: "integer" }, { const: "a" }, { const: "b" }];

/** A schema of draft 2020-12, with the keywords mixed in ways that nobody would write. */
export function randomSchema(random, depth = 3) {
  if (depth === 0 || random.chance(0.15)) return random.pick(LEAVES);
  const one = () => randomSchema(random, depth - 1);
  const inner = () => (random.chance(0.1) ? { $ref: "#" } : one());
  const several = () => [one(), ...random.list(2, one)];
  const tagged = (tag) => ({ type: "object", properties: { a: { const: tag }, b: inner() }, required: ["a"] });
  const makers = [
    () => ({
      type: random.pick(["object", "array", "string", "number", "integer", ["null", "integer"], ["object", "string"]]),
    }),
    () => ({ type: "object", properties: objectOf(random, inner) }),
    () => ({ properties: objectOf(random, inner), additionalProperties: random.pick([false, inner()]) }),
    () => ({ required: [random.pick(KEYS)] }),
    () => ({ [random.pick(["items", "additionalProperties", "propertyNames"])]: inner() }),
    () => ({ prefixItems: [inner(), inner()], minItems: random.below(3), items: inner() }),
    () => ({ patternProperties: { "^a": inner() } }),
    () => ({ patternProperties: { b$: inner() }, additionalProperties: false }),
    () => ({ dependentRequired: { a: [random.pick(KEYS)] } }),
    () => ({ [random.pick(["allOf", "anyOf", "oneOf"])]: several() }),
    () => ({ [random.pick(["allOf", "anyOf", "oneOf"])]: several() }),
    () => ({ oneOf: [tagged("a"), tagged(random.pick(["a", "b", 1]))] }),
    () => ({ [random.pick(["not", "if", "then", "else"])]: one() }),
    () => ({ dependentSchemas: objectOf(random, one) }),
    () => ({ enum: [randomValue(random, 1), "ab!", randomValue(random, 0)] }),
    () => ({
      [random.pick(["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"])]: random.pick([0, 1, 1.5, 255]),
    }),
    () => ({ [random.pick(["min", "max"]) + random.pick(["Length", "Items", "Properties"])]: random.below(3) }),
    () => random.pick([{ uniqueItems: true }, { multipleOf: 2 }, { multipleOf: 0.5 }, { pattern: "b$" }]),
  ];
  return Object.assign(random.pick(makers)(), ...random.list(2, () => random.pick(makers)()));
}

/** Names that mean something in TypeScript or in Zig, or to the generated code. */
const AWKWARD =
  `type error std parse validate self value Root Value Array Record Type Infer t fits u8 bool null _ a-b a_b 1
  constructor toString __proto__ jsonParse other_members ValidationError allocator options source é`.split(/\s+/);

/** A random schema with awkward keys and titles, and values for it. */
export function randomCase(random, valueCount) {
  const keys = new Map(["a", "b"].map((key) => [key, random.chance(0.5) ? key : random.pick(AWKWARD)]));
  if (keys.get("a") === keys.get("b")) keys.set("b", "b");
  const renamed = (json) => json.replace(/"([ab])"/g, (_, key) => `"${keys.get(key)}"`);
  const titled = (_, part) => (part?.type && random.chance(0.3) ? { ...part, title: random.pick(AWKWARD) } : part);
  return {
    schema: JSON.parse(renamed(JSON.stringify(randomSchema(random), titled))),
    texts: Array.from({ length: valueCount }, () => renamed(JSON.stringify(randomValue(random)))),
  };
}
