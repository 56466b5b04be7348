// Random documents, most of them damaged, split at random. `parse` is the judge, and the splits must change nothing.

import { describe, expect, it } from "vitest";
import { safeParse, t } from "zigjson";
import { parseItems, parseLines, parseSequence } from "zigjson/stream";
import { seededRandom } from "../support/random.ts";
import { atRandom, bytesOf, inPieces, mutate, outcomeOf, randomValue, scan } from "./support.ts";

const ROUNDS = Number(process.env.ZIGJSON_ROUNDS ?? 250);
const TYPES = [t.any, t.raw, t.union([t.string, t.check(t.f64, { min: 0 }), t.array(t.any), t.record(t.any)])];

function* cases(seed, write) {
  const random = seededRandom(seed);
  for (let round = 0; round < ROUNDS; round++) {
    const values = [...random.list(5, () => randomValue(random)), randomValue(random)];
    let bytes = bytesOf(write(values, random));
    for (let changes = random.below(3); changes > 0; changes--) bytes = mutate(bytes, random);
    const limits = random.pick([{}, {}, { maxDepth: 3 }, { maxValueLen: 20 }]);
    const options = { jsonc: random.chance(0.2), ...limits };
    yield { bytes, options, type: random.pick(TYPES), splits: [inPieces(bytes, 1), atRandom(bytes, random, 90)] };
  }
}

async function stable(read, { bytes, type, splits }, options) {
  const whole = await outcomeOf(read, type, bytes, options);
  for (const chunks of splits) expect(await outcomeOf(read, type, chunks, options)).toEqual(whole);
  return whole;
}

const pretty = (value, random) => JSON.stringify(value, undefined, random.below(2));
const placeOf = (error) => error && [error.code, error.offset, error.line, error.column];

describe("random input", () => {
  it("gives for each line what parse does", async () => {
    for (const each of cases(1, (values, random) =>
      values.map((value) => JSON.stringify(value)).join(random.pick(["\n", "\r\n"])),
    )) {
      const { records } = await stable(parseLines, each, { ...each.options, goesOn: true });
      if (each.options.jsonc || each.options.maxValueLen) continue;
      const lines = Buffer.from(each.bytes)
        .toString("latin1")
        .split(/[\r\n]/)
        .filter((line) => /[^ \t]/.test(line));
      const results = lines.map((line) => safeParse(each.type, Buffer.from(line, "latin1"), each.options));
      expect(records.map((record) => record?.reported?.code ?? record)).toEqual(
        results.map(({ ok, value, error }) => (ok ? value : error.code)),
      );
    }
  });

  it("gives the items that parse does, or its error", async () => {
    const write = (values, random) =>
      pretty({ skipped: values, rows: random.chance(0.5) ? values : { ...values }, after: values[0] }, random);
    for (const each of cases(2, write)) {
      const { records, error } = await stable(parseItems, each, { ...each.options, path: "rows", goesOn: true });
      if (each.options.maxValueLen || ["InvalidKey", "UnexpectedToken"].includes(error?.code)) continue;
      expect(placeOf(error)).toEqual(placeOf(safeParse(t.raw, each.bytes, each.options).error));
      const rows = safeParse(t.any, each.bytes, each.options).value?.rows;
      if (each.type === t.any && rows)
        expect(Array.isArray(rows) ? records : Object.fromEntries(records)).toEqual(rows);
    }
  });

  it("gives the same sequence however it is split", async () => {
    const write = (values, random) => {
      const separator = random.pick(["", "\x1e"]);
      return values.map((value) => `${separator}${pretty(value, random)}${random.pick(["\n", " ", ""])}`).join("");
    };
    for (const each of cases(3, write)) await stable(parseSequence, each, { ...each.options, goesOn: true });
  });

  it("gives the same tokens however it is split, or the error of parse", () => {
    for (const { bytes, options, splits } of cases(4, pretty)) {
      const whole = scan([bytes], options);
      for (const chunks of splits) expect(scan(chunks, options)).toEqual(whole);
      if (!options.maxValueLen) expect(placeOf(whole.error)).toEqual(placeOf(safeParse(t.raw, bytes, options).error));
    }
  });
});
