// Random JSON texts, in all the ways that JSON can be spelt, and damage to them.

import type { ParseOptions } from "zigjson";
import type { Random } from "./model.ts";

export const KEYS = [
  ...[
    "a",
    "b",
    "id",
    "",
    "0",
    "17",
    "07",
    "4294967295",
    "__proto__",
    "valueOf",
    "é",
    "😀",
    "\ud800",
    '"',
    "a\\n",
    "\n",
  ],
  ...[
    "twelve_bytes",
    "thirteen_byte",
    "fourteen_bytes",
    "a_key_that_spans_three_vectors_1",
    "a_key_that_spans_three_vectors_2",
  ],
];

const CHARACTERS = [...'ab /"\\\n\0\x7féя€\u2028\ufeff\ufffd\uffff😀', "\ud83d", "\ude00", "plain text, 16 b"];

const BOUNDS = [0n, 7n, 8n, 15n, 16n, 24n, 31n, 32n, 53n, 63n, 64n].map((bits) => 2n ** bits);

const DAMAGE = [
  ...'"\\,:[]{}0-.eE+ \n\t\0\x1f\f/é\ufeff\ud800',
  ...["\\u", "\\ud800", "null", "true", "NaN", "-Infinity", "/**/", "//\n", "/*", "1e400", '"":', "[]", "{}", ",0"],
];

export class Texts {
  readonly random: Random;
  /** The options that the texts will be read with, which samples make use of. */
  habits: ParseOptions = {};
  /** Mostly one for a whole document, since that is what the decoder's guesses feed on. */
  readonly #whitespaceChoices: readonly string[];

  constructor(random: Random) {
    this.random = random;
    this.#whitespaceChoices = random.pick([[""], [""], [" "], ["\n  "], ["", "", " ", "\r\n\t", " ".repeat(17)]]);
  }

  #whitespace(): string {
    return this.random.pick(this.#whitespaceChoices);
  }

  quote(value: string): string {
    if (this.random.chance(0.8)) return JSON.stringify(value);
    const units = value.split("").map((unit) => {
      if (this.random.chance(0.3)) return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
      return unit > "~" ? unit : JSON.stringify(unit).slice(1, -1).replace("/", "\\/");
    });
    return `"${units.join("")}"`;
  }

  string(): string {
    const { random } = this;
    const alphabet = [random.pick(CHARACTERS), ...random.list(3, () => random.pick(CHARACTERS))];
    const value = random.list(random.pick([2, 10, 40]), () => random.pick(alphabet)).join("");
    return this.quote(random.chance(0.003) ? value.repeat(600) : value);
  }

  integer(): string {
    const { random } = this;
    if (random.chance(0.6)) return String(random.below(120));
    const whole = `${random.pick(["", "", "-"])}${random.pick(BOUNDS) + BigInt(random.below(3)) - 1n}`;
    return whole + (random.chance(0.8) ? "" : random.pick([".0", "e0", "0e-1", "E+2", ".5", ".5e1"]));
  }

  number(): string {
    const { random } = this;
    if (random.chance(0.4)) return this.integer();
    const digits = () => random.list(random.pick([3, 17, 25]), () => random.pick([0, 9, random.below(10)])).join("");
    const whole = random.chance(0.3) ? "0" : `${1 + random.below(9)}${digits()}`;
    const fraction = random.chance(0.7) ? `.${digits()}${random.below(10)}` : "";
    const exponent = random.chance(0.3) ? random.pick(["e", "E-", "e+0"]) + random.below(random.pick([40, 330])) : "";
    return random.pick(["", "-"]) + whole + fraction + exponent;
  }

  #list(open: string, parts: readonly string[], close: string): string {
    return `${open}${this.#whitespace()}${parts.map((part, index) => (index > 0 ? this.#whitespace() : "") + part)}${this.#whitespace()}${close}`;
  }

  array(items: readonly string[]): string {
    return this.#list("[", items, "]");
  }

  /** Now and then repeats a member. */
  object(members: readonly (readonly [key: string, text: string])[]): string {
    const { random } = this;
    const all =
      members.length > 0 && random.chance(0.03)
        ? [...members, [random.pick(members)[0], random.pick(members)[1]]]
        : members;
    const parts = all.map(
      ([key, text]) => `${this.quote(key)}${random.chance(0.05) ? " " : ""}:${this.#whitespace()}${text}`,
    );
    return this.#list("{", parts, "}");
  }

  keys(most: number): string[] {
    return [...new Set(this.random.list(most, () => this.random.pick(KEYS)))];
  }

  any(depth: number): string {
    const { random } = this;
    const choice = random.below(depth > 0 ? 6 : 3);
    if (choice === 0) return random.pick(["null", "true", "false"]);
    if (choice <= 2) return choice === 1 ? this.number() : this.string();
    if (choice === 3) return this.array(random.list(5, () => this.any(depth - 1)));
    return this.object(this.keys(5).map((key) => [key, this.any(depth - 1)]));
  }

  mutate(text: string): string {
    const { random } = this;
    const at = random.below(text.length + 1);
    if (random.chance(0.1)) return text.slice(0, at);
    const from = random.below(text.length);
    const added = random.pick([
      random.pick(DAMAGE),
      random.pick(DAMAGE),
      "",
      text.slice(from, from + random.below(20)),
    ]);
    return text.slice(0, at) + added + text.slice(at + random.pick([0, 0, 1, 1, 2, 7]));
  }
}
