import type { Race } from "../scenario.ts";
import { typedAndUntyped } from "../typed-and-untyped.ts";

let seed = 1;

/** Park and Miller's generator, so that every run has the same documents. */
function below(limit: number): number {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}

function many<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function word(alphabet = "abcdefghijklmnopqrstuvwxyz", shortest = 3): string {
  return many(shortest + below(7), () => alphabet[below(alphabet.length)]).join("");
}

const FIELDS = many(40, () => `${word()}_${word()}`);

function member(index: number): [string, unknown] {
  return [FIELDS[index], index % 3 === 0 ? word() : index % 3 === 1 ? below(100_000) : below(2) === 0];
}

const DOCUMENTS: Readonly<Record<string, () => string>> = {
  "float mesh": () =>
    JSON.stringify({
      positions: many(30_000, () => Math.fround(below(2e9) / 1e7 - 100)),
      normals: many(30_000, () => (below(2e6) - 1e6) / 1e6),
      indexes: many(30_000, () => below(10_000)),
    }),
  dictionary: () =>
    JSON.stringify(Object.fromEntries(many(10_000, () => [word(undefined, 9), { n: below(1000), name: word() }]))),
  "escaped text": () =>
    JSON.stringify(many(2000, (id) => ({ id, text: many(12, () => word("абвгдежзиклмнопрстуф")).join(" ") }))).replace(
      /[а-я]/g,
      (letter) => `\\u0${letter.charCodeAt(0).toString(16)}`,
    ),
  "optional fields": () =>
    JSON.stringify(many(3000, () => Object.fromEntries(many(40, member).filter(() => below(3) === 0)))),
  "shuffled keys": () =>
    JSON.stringify(
      many(3000, () => {
        const members = many(12, member);
        return Object.fromEntries(many(12, () => members.splice(below(members.length), 1)[0]));
      }),
    ),
};

export default {
  title: "generated documents unlike the corpus",
  cases: Object.keys(DOCUMENTS),
  ratios: [
    { subject: "typed", reference: "JSON.parse", floor: 0.9 },
    { subject: "t.any", reference: "JSON.parse", floor: 0.9 },
  ],
  async prepare(name) {
    return typedAndUntyped(new TextEncoder().encode(DOCUMENTS[name]()));
  },
} satisfies Race;
