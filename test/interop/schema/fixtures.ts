const object = (properties, required = Object.keys(properties), more = {}) => ({
  type: "object",
  properties,
  required,
  ...more,
});
const closed = (properties) => object(properties, undefined, { additionalProperties: false });
const string = { type: "string" };
const integer = (minimum, maximum) => ({ type: "integer", minimum, maximum });

const AWKWARD = [
  ...[
    "",
    "_",
    "a b",
    "type",
    "error",
    "null",
    "u8",
    "async",
    "validate",
    "validate_",
    "jsonParse",
    "std",
    "self",
    "1st",
  ],
  ...["__proto__", "constructor", "a\0b", "é😀'", "\u2028\u202e\x7f\x01", "a\nb\\", '"}; throw 1; //', "`$x`", "*/"],
];
const HOSTILE_TEXT =
  '*/ throw 1; /*\n@ts-expect-error\r// zig fmt: off\u2028throw 2;\n\n\tconst x = @compileError("");\0 ';
const everyKey = (value) => Object.fromEntries(AWKWARD.map((key) => [key, value]));
const pets = {
  cat: object({ kind: { const: "cat" }, lives: integer(0, 9) }),
  dog: object({ kind: { enum: ["dog", "pup"] } }),
};

/** Schemas with values that fit and values that do not, all within what generated Zig can check. */
export const FIXTURES = {
  numbers: {
    schema: object(
      {
        byte: integer(0, 255),
        percent: integer(1, 100),
        delta: integer(-128, 127),
        count: { type: "integer", minimum: 0 },
        even: { type: "integer", multipleOf: 2 },
        coarse: { ...integer(0, 3), multipleOf: 1000 },
        ratio: { type: "number", exclusiveMinimum: 0, maximum: 1 },
        price: { type: "number", multipleOf: 0.01, exclusiveMaximum: 123456789012345680000 },
      },
      ["byte"],
    ),
    good: [
      { byte: 255, percent: 100, delta: -128, count: 2 ** 40, even: -4, coarse: 0, ratio: 1, price: 19.99 },
      { byte: 0 },
    ],
    bad: [
      { byte: 256 },
      { percent: 0 },
      { percent: 101 },
      { count: -1 },
      { even: 3 },
      { coarse: 1 },
      { ratio: 0 },
      { price: 0.001 },
    ].map((fault) => ({ byte: 1, ...fault })),
  },
  sizes: {
    schema: object(
      {
        name: { type: ["string", "null"], minLength: 2, maxLength: 2 },
        tags: { type: "array", items: { type: "string", minLength: 1 }, maxItems: 2, uniqueItems: true },
        grid: { type: "array", items: { type: "array", items: integer(1, 5), minItems: 1 } },
        scores: { type: "object", additionalProperties: integer(0, 9), maxProperties: 1 },
        pair: { type: "array", prefixItems: [string, integer(0, 9)], items: false, minItems: 2 },
        nothing: { type: "null" },
        banned: false,
        anything: {},
      },
      [],
    ),
    good: [
      { name: "😀😀", tags: ["a", "b"], grid: [[1]], scores: { a: 9 }, pair: ["a", 1], anything: [{ a: 1 }] },
      { name: null, nothing: null },
    ],
    bad: [
      ...[
        { name: "😀" },
        { tags: [""] },
        { tags: ["a", "a"] },
        { tags: ["a", "b", "c"] },
        { grid: [[]] },
        { grid: [[6]] },
      ],
      ...[
        { scores: { a: 1, b: 1 } },
        { scores: { a: 10 } },
        { pair: ["a"] },
        { pair: ["a", 10] },
        { nothing: 1 },
        { banned: 1 },
      ],
    ],
  },
  enums: {
    schema: object(
      {
        color: { enum: ["red", "dark blue", "error", "null", null] },
        blank: { enum: ["", "_"] },
        code: { enum: [200, 404] },
        half: { enum: [0.5, 1] },
        yes: { const: true },
        mixed: { enum: [1, "one", false, 1.5] },
      },
      [],
    ),
    good: [
      { color: "dark blue", blank: "", code: 404, half: 1, yes: true, mixed: "one" },
      { color: null, mixed: 1 },
    ],
    bad: [{ color: "green" }, { blank: "a" }, { code: 201 }, { half: 2 }, { yes: false }, { mixed: true }],
  },
  discriminated: {
    schema: { type: "array", items: { oneOf: [{ $ref: "#/$defs/cat" }, { $ref: "#/$defs/dog" }] }, $defs: pets },
    good: [[{ lives: 9, kind: "cat" }, { kind: "pup" }]],
    bad: [[{ kind: "cat", lives: 10 }], [{ kind: "cow" }], [{}], [1]],
  },
  externallyTagged: {
    schema: { oneOf: [closed({ text: string }), closed({ level: integer(0, 5) })] },
    good: [{ text: "a" }, { level: 5 }],
    bad: [{ level: 6 }, { text: "a", level: 1 }, {}],
  },
  untagged: {
    schema: {
      anyOf: [
        integer(0, 5),
        { type: "number", minimum: 5.5 },
        string,
        closed({ a: string, b: string }),
        object({ c: string }),
        { type: "null" },
      ],
    },
    good: [1, 6, 6.5, "12", { a: "", b: "" }, { c: "" }, null],
    bad: [-1, true, { a: "", b: "", d: "" }, []],
  },
  closedInsideOpen: {
    schema: object({ inner: closed({ a: string }), empty: closed({}) }),
    good: [{ inner: { a: "" }, empty: {} }],
    bad: [
      { inner: { a: "", b: 1 }, empty: {} },
      { inner: { a: "" }, empty: { a: 1 } },
    ],
  },
  linkedList: {
    schema: { ...object({ n: integer(0, 9), next: { $ref: "#" } }), type: ["object", "null"] },
    good: [null, { n: 1, next: { n: 2, next: null } }],
    bad: [{ n: 1, next: { n: 10, next: null } }],
  },
  expression: {
    schema: {
      title: "expression",
      oneOf: [
        object({ left: { $ref: "#" }, op: { const: "add" }, right: { anyOf: [{ $ref: "#" }, { type: "null" }] } }),
        object({ op: { const: "literal" }, value: integer(0, 9) }),
      ],
    },
    good: [{ op: "add", left: { op: "literal", value: 1 }, right: null }],
    bad: [{ op: "add", left: { op: "literal", value: 1 }, right: { op: "literal", value: 10 } }],
  },
  nestedLists: {
    schema: { type: "array", items: { $ref: "#" }, maxItems: 1 },
    good: [[], [[[]]]],
    bad: [[1], [[[], []]]],
  },
  nestedMaps: {
    schema: { type: ["object", "string"], additionalProperties: { $ref: "#" } },
    good: [{ a: { b: "c" } }],
    bad: [{ a: { b: 1 } }],
  },
  untyped: {
    schema: { properties: { a: integer(0, 9) } },
    good: [{ a: 1 }, [1], "a", 1.5, true, null],
    bad: [{ a: 10 }],
  },
  awkwardText: {
    schema: {
      ...object(everyKey({ ...integer(0, 9), description: HOSTILE_TEXT })),
      title: HOSTILE_TEXT,
      description: HOSTILE_TEXT,
    },
    good: [everyKey(1)],
    bad: [everyKey(10), {}],
  },
  awkwardTags: {
    schema: { oneOf: AWKWARD.map((tag) => object({ '"\n': { const: tag } }, undefined, { title: tag })) },
    good: AWKWARD.map((tag) => ({ '"\n': tag })),
    bad: [{ '"\n': "other" }],
  },
  clashingNames: {
    schema: object(
      Object.fromEntries(
        ["type", "Type", "infer", "validation error", "root", "t"].map((key) => [key, object({ [key]: string }, [])]),
      ),
    ),
    good: [{ type: {}, Type: {}, infer: {}, "validation error": {}, root: { root: "" }, t: {} }],
    bad: [{}],
  },
};

/** Schemas with rules that generated Zig lists as not checked. */
/** Schemas that declare members outside the struct that reads them, each with values that have those. */
export const SCATTERED = {
  "arms that each declare one more key": {
    schema: {
      type: "object",
      properties: { extends: string },
      anyOf: ["files", "include"].map((key) => ({ properties: { [key]: { type: "array", items: string } } })),
    },
    good: [
      { extends: "a", files: ["b"], include: ["c"] },
      { files: 1, include: [] },
    ],
  },
  "arms that differ further down": {
    schema: {
      anyOf: ["x", "y"].map((key) => ({ type: "array", items: object({ a: object({ [key]: string }, []) }) })),
    },
    good: [[{ a: { x: "1", y: "2" } }]],
  },
  "a second choice, a condition and patterns": {
    schema: JSON.parse(`{
      "type": "object", "properties": { "other_members": { "type": "string" } }, "patternProperties": { "^x-": {} },
      "allOf": [{ "anyOf": [{ "required": ["a"] }] }, { "oneOf": [{ "properties": { "b": { "type": "integer" } } }] }],
      "if": { "required": ["a"] }, "then": { "properties": { "c": { "type": "boolean" } } }
    }`),
    good: [{ other_members: "", a: 1, b: 2, c: true, "x-d": [4] }],
  },
  "other members that the schema invites": {
    schema: { ...object({ a: string }), additionalProperties: true },
    good: [{ a: "", b: { c: 1 } }],
  },
  "340 fields, and an enum of 1,200": {
    schema: object(
      {
        ...Object.fromEntries(Array.from({ length: 340 }, (_, at) => [`field${at}`, string])),
        tag: { enum: Array.from({ length: 1200 }, (_, at) => `tag${at}`) },
      },
      [],
    ),
    good: [{ field0: "a", field339: "b", tag: "tag1199" }],
  },
};

const reference = (name) => ({ $ref: `#/components/schemas/${name}` });

export const PET_STORE = {
  openapi: "3.0.3",
  info: { title: "Pets", version: "1" },
  components: {
    schemas: {
      Pet: {
        oneOf: [reference("Cat"), reference("Dog")],
        discriminator: { propertyName: "kind", mapping: { cat: "#/components/schemas/Cat", kitten: "Cat" } },
      },
      Cat: { ...object({ kind: string, lives: { type: "integer" } }, ["kind"]), description: "Aloof. */ @internal" },
      Dog: object({ kind: string, lives: string }, ["kind"]),
      "pet-size": { type: "string", enum: ["small"], nullable: true },
      Animal: reference("Pet"),
      Anything: {},
    },
  },
};

export const BEYOND_ZIG = {
  patterns: {
    schema: { allOf: [{ type: "string", pattern: "^a\\_" }, { pattern: '"/$' }] },
    good: ['a_"/'],
    bad: ["a_", '"/'],
  },
  conditions: {
    schema: {
      ...object(
        {
          id: { type: "integer", format: "int64" },
          parts: { type: "array", items: object({ a: string }), uniqueItems: true },
        },
        [],
      ),
      dependentRequired: { undeclared: ["id"] },
      patternProperties: { "^x-": { $ref: "#" } },
    },
    good: [
      { id: 1, undeclared: 1, "x-a": {} },
      {
        parts: [
          { a: "", b: 1 },
          { a: "", b: 2 },
        ],
      },
    ],
    bad: [{ undeclared: 1 }, { "x-a": { id: "" } }, { parts: [{ a: "" }, { a: "" }] }],
  },
};
