import { deepStrictEqual } from "node:assert";
import { expect, it } from "vitest";
import { format, parse, stringify, stringifyToBytes } from "zigjson";
import { rounds, seededRandom } from "../support/random.ts";
import { randomType } from "./random-values.ts";

function randomAliases(random, names) {
  const chosen = [...names].filter(() => random.chance(0.4));
  return random.pick([
    undefined,
    Object.fromEntries(chosen.map((name) => [name, `@${name}`])),
    Object.fromEntries(chosen.map((name) => [name, [`@${name}`, `#${name}`]])),
    chosen.map((field) => ({ field, alias: `"${field}` })),
  ]);
}

it("parses back what it wrote, for random types, values and options", () => {
  for (let seed = 0; seed < rounds(1200); seed++) {
    const random = seededRandom(seed);
    const names = new Set();
    const [type, make] = randomType(random, 3, names);
    const fieldAliases = randomAliases(random, names);
    for (const whitespace of ["minified", "tab", 1 + random.below(8)]) {
      const value = make();
      const [omitDefaults, escapeUnicode, escapeHtml] = [0, 0, 0].map(() => random.chance(0.3));
      const options = { fieldAliases, whitespace, omitDefaults, escapeUnicode, escapeHtml };
      const text = stringify(type, value, options);
      const note = `seed ${seed}: ${text}`;
      JSON.parse(text);
      deepStrictEqual(parse(type, text, { fieldAliases }), value, note);
      expect(Buffer.from(stringifyToBytes(type, value, options)).toString(), note).toBe(text);
      expect(format(text), note).toBe(format(stringify(type, value, { ...options, whitespace: "minified" })));
      if (escapeUnicode) expect(text, note).toMatch(/^[\t\n -~]*$/);
      if (escapeHtml) expect(text, note).not.toMatch(/[<>&\u2028\u2029]/);
    }
  }
});
