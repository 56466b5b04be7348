import { randomSchema, randomValue } from "./random-schemas.ts";

const KEYS = { a: ["a", "a_id", "a-one", "A"], b: ["b", "the_b", "X-b", "+b"] };
const TIME = "2001-02-03T04:05:06.000Z";

/** A random schema with keys of several words, dates and directions; values for it; and options to generate it with. */
export function randomFlaggedCase(random, valueCount) {
  const keys = { a: random.pick(KEYS.a), b: random.pick(KEYS.b) };
  const renamed = (json) => json.replace(/"([ab])"/g, (_, key) => `"${keys[key]}"`);
  const marked = (_, part) => {
    if (part?.type === undefined) return part;
    const format = part.type.includes("string") && random.chance(0.5) ? { format: "date-time" } : {};
    return { ...part, ...format, ...(random.chance(0.15) && { [random.pick(["readOnly", "writeOnly"])]: true }) };
  };
  const timed = (_, value) => (typeof value === "string" && random.chance(0.4) ? TIME : value);
  const dates = random.chance(0.5);
  return {
    schema: JSON.parse(renamed(JSON.stringify(randomSchema(random), marked))),
    texts: Array.from({ length: valueCount }, () => renamed(JSON.stringify(randomValue(random), timed))),
    // A string that is no date cannot become one, so the importer must refuse it too.
    shared: { formats: dates, direction: random.pick([undefined, undefined, "request", "response"]) },
    flags: {
      dates,
      rename: random.pick([undefined, "camelCase", "camelCase", "PascalCase"]),
      integers: random.pick([undefined, "number", "bigint"]),
    },
  };
}
