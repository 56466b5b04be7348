// Made-up traffic of a service: six kinds of short message, all distinct, in no order. It is the same on every run.

import { seededRandom } from "../../../test/support/random.ts";

const COUNT = 3000;

const WORDS =
  `the a of and to in we new just today release coffee morning train late again finally shipped reading about
  parsers weather garden photo from last night thanks meeting tomorrow`.split(/\s+/);
const RARE_WORDS = ["café", "über", "東京", "👍", '"really"', "one\ntwo"];

/** The values of each kind, in the order of the types in types.ts. */
export function serviceValues(): object[][] {
  const { below, chance, pick } = seededRandom(7);
  const many = <T>(fewest: number, most: number, make: () => T): T[] =>
    Array.from({ length: fewest + below(most - fewest + 1) }, make);
  const hex = (length: number): string => many(length, length, () => below(16).toString(16)).join("");
  const uuid = (): string => `${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`;
  const email = (): string => `${pick(WORDS)}.${pick(WORDS)}${below(1000)}@example.com`;
  const time = (): string => new Date(Date.UTC(2025, 0, 1) + below(3e10)).toISOString();
  const sentence = (most: number): string => many(2, most, () => pick(chance(0.02) ? RARE_WORDS : WORDS)).join(" ");

  const makers: (() => object)[] = [
    () => ({
      id: uuid(),
      customer: email(),
      currency: pick(["EUR", "USD", "GBP"]),
      items: many(1, 4, () => ({ sku: `SKU-${1000 + below(9000)}`, quantity: 1 + below(9), price: below(2e4) / 100 })),
      ...(chance(0.3) && { coupon: `SAVE${below(100)}` }),
    }),
    () => ({
      room: `room-${below(500)}`,
      user: 1 + below(1e6),
      text: sentence(20),
      replyTo: chance(0.3) ? 1 + below(1e6) : null,
      sentAt: time(),
    }),
    () => ({
      level: pick(["debug", "info", "warn", "error"]),
      path: `/${pick(WORDS)}/${below(1e5)}`,
      client: many(4, 4, () => below(256)).join("."),
      status: pick([200, 200, 201, 404, 500]),
      ms: below(1e5) / 100,
      message: sentence(8),
    }),
    () =>
      chance(0.5)
        ? { method: "search", id: below(1e6), query: sentence(6), limit: 1 + below(100) }
        : { method: "subscribe", id: below(1e6), topics: many(1, 5, () => `${pick(WORDS)}.${pick(WORDS)}`) },
    () => ({
      device: `sensor-${hex(6)}`,
      battery: below(101),
      position: { lat: below(18e5) / 1e4 - 90, lon: below(36e5) / 1e4 - 180 },
      samples: many(2, 8, () => below(4096)),
      charging: chance(0.5),
    }),
    () => ({
      email: email(),
      password: `correct horse ${hex(8)}`,
      name: sentence(3),
      birthday: time()
        .slice(0, 10)
        .replace(/^202/, `19${below(10)}`)
        .replace("02-29", "02-28"),
      website: `https://example.com/people/${below(1e5)}`,
      plan: pick(["free", "team", "business"]),
      address: { street: `${below(200)} ${sentence(2)}`, city: pick(WORDS), zip: `${10_000 + below(9e4)}` },
    }),
  ];
  return makers.map((make) => many(COUNT / makers.length, COUNT / makers.length, make));
}
