import { type Type, t } from "zigjson";
import { arrayOf, encode, MB, peakLinearBytes, repeated, rounded, timeOf, type Workload } from "../probes/workload.ts";
import type { Probe } from "../scenario.ts";

function objectOf(keyAt: (index: number) => string): Workload["make"] {
  return (size) => {
    const length = Math.ceil(size / (keyAt(100_000).length + 5));
    return encode(`{${Array.from({ length }, (_, index) => `"${keyAt(index)}":1`)}}`);
  };
}

/** Ten times the size is also ten times the depth, which shows any cost of depth times size. */
function nested(open: string, close: string): Workload["make"] {
  return (size) => {
    const depth = Math.round((50 * size) / (2 * MB));
    return repeated(size, `${open.repeat(depth)}[`, "1234567,", `0]${close.repeat(depth)}`);
  };
}

const Numbers = t.array(t.u32);
const Rivals: Type = t.recursive(() =>
  t.union([t.struct({ in: Rivals, end: t.string }), t.struct({ in: Rivals, end: t.u8 }), Numbers]),
);
const TagLast: Type = t.recursive(() =>
  t.union([t.discriminated("kind", { box: t.struct({ in: TagLast }) }), Numbers]),
);
const OrRaw: Type = t.recursive(() => t.union([t.struct({ in: OrRaw, end: t.string }), t.raw]));

const distinctKeys = objectOf((index) => `key${100_000_000 + index}`);
const alikeKeys = objectOf((index) => `${"a".repeat(32)}${100_000_000 + index}${"a".repeat(32)}`);
const oneKey: Workload["make"] = (size) => repeated(size, "{", '"a":[1],', '"a":[2]}');
const useLast = { duplicateFieldBehavior: "useLast" } as const;
const allRefused = { options: { allErrors: true }, isRefused: true } as const;
const AlikeFields = t.struct(
  Object.fromEntries(
    Array.from({ length: 2048 }, (_, index) => [`${"a".repeat(68)}${10_000 + index}`, t.optional(t.u8)]),
  ),
  { unknownFields: "ignore" },
);

const Wide = t.struct(Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`f${index}`, t.u8])));
const longStrings: Workload["make"] = (size) =>
  encode(JSON.stringify(Array.from({ length: size / 17_000 }, (_, index) => `${"a".repeat(17_000)}${10_000 + index}`)));

const WORKLOADS: Record<string, Workload> = {
  "huge object, t.any": { type: t.any, make: distinctKeys },
  "huge object, t.record": { type: t.record(t.u8), make: distinctKeys },
  "huge object, t.map": { type: t.map(t.string, t.u8), make: distinctKeys },
  "keys alike at both ends, t.any": { type: t.any, make: alikeKeys },
  "keys alike at both ends, 2,048 fields": { type: AlikeFields, make: alikeKeys },
  "index keys with equal low bits": { type: t.record(t.u8), make: objectOf((index) => `${1024 * index}`) },
  "repeated keys, t.struct": { type: t.struct({ a: Numbers }), options: useLast, make: oneKey },
  "repeated keys, t.any": { type: t.any, options: useLast, make: oneKey },
  "a long run of digits": { type: t.f64, make: (size) => repeated(size, "0.", "1234567890", "") },
  "a long exponent": { type: t.u8, make: (size) => repeated(size, "1e", "0", "1") },
  "many long numbers": { type: t.array(t.f64), make: arrayOf(`9007199254740993.${"0".repeat(700)}1`) },
  "many long integers": { type: t.any, make: arrayOf("9".repeat(4300)) },
  "a string of escapes": { type: t.string, make: (size) => repeated(size, '"', "\\n\\\\\\u0041", '"') },
  "a string of wide escapes": { type: t.string, make: (size) => repeated(size, '"', "\\ud83d\\ude00\\n", '"') },
  "nested unions": { type: Rivals, make: nested('{"in":', ',"end":1}') },
  "nested unions, tag last": { type: TagLast, make: nested('{"in":', ',"kind":"box"}') },
  "allErrors, every element a mismatch": { ...allRefused, type: Numbers, make: arrayOf('"x"') },
  "allErrors, every rule broken": {
    ...allRefused,
    type: t.array(t.check(t.u32, { max: 5 })),
    make: arrayOf("123456789"),
  },
  "allErrors, every key unknown": { ...allRefused, type: t.struct({}), make: distinctKeys },
  "allErrors, every field missing": { ...allRefused, type: t.array(Wide), make: arrayOf("{}") },
  "unique, long strings": { type: t.check(t.array(t.string), { unique: true }), make: longStrings },
  // docs/reference/limits.md names these two as the exceptions.
  "not linear: keys of 16 KB": { type: t.any, make: objectOf((index) => `${"a".repeat(16_384)}${100_000 + index}`) },
  "not linear: t.raw at each level": { type: OrRaw, make: nested('{"in":', ',"end":1}') },
};

export default {
  title: "time and linear memory for each byte of awkward input, at 1 and 10 times the size",
  cases: Object.keys(WORKLOADS),
  async measure(name) {
    const workload = WORKLOADS[name];
    const base = name.includes("t.raw") ? MB / 4 : 2 * MB;
    const [small, large] = [base, 10 * base].map((size) => {
      const input = workload.make(size);
      return {
        memory: peakLinearBytes(workload, input) / input.length,
        time: timeOf(workload, input, size > base ? 3 : 9),
      };
    });
    return {
      "ns/byte at 1": rounded(small.time),
      "ns/byte at 10": rounded(large.time),
      "time ratio": rounded(large.time / small.time),
      "memory/byte at 1": rounded(small.memory),
      "memory/byte at 10": rounded(large.memory),
    };
  },
} satisfies Probe;
