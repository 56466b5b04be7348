import { expect, it } from "vitest";
import { query } from "zigjson/jsonpath";
import { codeOf } from "../../support/errors.ts";
import { seededRandom } from "../../support/random.ts";

const select = (name, pattern, texts) => query(JSON.stringify({ pattern, texts }), `$.texts[?${name}(@, $.pattern)]`);

function randomPattern(random, depth) {
  const atom = () =>
    depth > 0 && random.chance(0.3)
      ? `(${randomPattern(random, depth - 1)})`
      : random.pick([
          "a",
          "b",
          "😀",
          ".",
          "\\n",
          "\\.",
          "[ab]",
          "[^a]",
          "[a-c.]",
          "[-a]",
          "[b-]",
          "\\p{Lu}",
          "[\\P{L}b]",
        ]);
  const piece = () => atom() + random.pick(["", "", "", "*", "+", "?", "{2}", "{0}", "{0,2}", "{2,}", "{1,3}"]);
  const branch = () =>
    (random.chance(0.1) ? "^" : "") + random.list(3, piece).join("") + (random.chance(0.1) ? "$" : "");
  return [branch(), ...random.list(1, branch)].join("|");
}

it("matches and searches as RegExp does", () => {
  for (let seed = 0; seed < 500; seed++) {
    const random = seededRandom(seed);
    const pattern = randomPattern(random, 1);
    const texts = random.list(30, () => random.list(5, () => random.pick([..."aaabbcÉ-.\n😀"])).join(""));
    const [whole, part] = [`^(?:${pattern})$`, pattern].map((source) => new RegExp(source, "u"));
    expect(select("match", pattern, texts), pattern).toEqual(texts.filter((text) => whole.test(text)));
    expect(select("search", pattern, texts), pattern).toEqual(texts.filter((text) => part.test(text)));
  }
});

it("matches nothing with what is no I-Regexp", () => {
  const patterns = [
    "\\d",
    "\\w",
    "(?:a)",
    "(?=a)",
    "a*?",
    "(a)\\1",
    "[]",
    "[^]",
    "[b-a]",
    "[a-b-c]",
    "[a",
    "(a",
    "a)",
    "a{2,1}",
    "a{,2}",
    "*",
    "\\p{Greek}",
    "\\u0061",
    "\\",
  ];
  for (const pattern of patterns)
    expect(select("search", pattern, ["a", "aa", "1", "α", pattern]), pattern).toEqual([]);
});

it("does not backtrack", () => {
  const text = "a".repeat(50_000);
  for (const pattern of ["(a+)+b", "(a|a)*b", "(a*)*b", ".*.*.*.*b"]) {
    expect(select("search", pattern, [text, `${text}b`])).toEqual([`${text}b`]);
  }
});

it("refuses a pattern that is too large, and never takes it for a mismatch", () => {
  for (const pattern of ["(a{1000}){1000}", "(){999999999999}", `${"(".repeat(1e5)}a${")".repeat(1e5)}`]) {
    expect(codeOf(() => select("match", pattern, ["a"]))).toBe("InvalidPath");
  }
});
