import type { seededRandom } from "./random.ts";

/** Good strings of each format, the usual ones first. The keys are the names under `t`. */
export const SPELLINGS = {
  email: ["ada@example.com", "a.b+c_d@x-1.y.z", `${"a".repeat(64)}@${"b".repeat(63)}.c`, '"a b"@c', "a@[10.0.0.1]"],
  uuid: ["2eb8aa08-aa98-11ea-b4aa-73b441d16380", "FFFFFFFF-0000-4000-A000-00000000000f"],
  url: ["https://example.com/a/b?c=d&e#f", "urn:a:b%2Fc", "ftp://h:21", "x://u:p@h/", "http://[::1]:80/"],
  webUrl: ["https://example.com/rows?page[size]=5", "http://de.example/wiki/Zürich#ü", "HTTP://[::1]:80/"],
  hostname: ["example.com", `a-1.${"b".repeat(63)}`, `${"a.".repeat(126)}a`],
  ipv4: ["192.0.2.1", "255.255.255.255", "0.10.199.249"],
  ipv6: ["2001:db8::1", "::", "1:2:3:4:5:6:7:8", "::ffff:1.2.3.4", "1:2:3:4:5:6:1.2.3.4", "1:2:3:4:5:6:7::"],
  isoDate: ["2001-02-03", "2000-02-29", "1900-02-28", "0000-12-31", "2024-11-30"],
  isoTime: ["04:05:06Z", "23:59:59.999999-23:59", "00:00:00z", "23:59:60Z", "15:59:60-08:00"],
  isoDateTime: ["2001-02-03T04:05:06Z", "2024-02-29t23:59:59.5+01:00", "1998-12-31T23:59:60Z"],
  isoDuration: ["P1DT2H", "P1Y2M3DT4H5M6S", "PT36M1S", "P2W", "PT0.25S"],
} as const;

const EDITS = [
  ...'0123456789:.-@/%?#+_[]" aAfgPTZzMDSWé\0\n',
  "::",
  "..",
  "00",
  "60",
  "29",
  "😀",
  "%4",
  "aaaaaaaaaaaaaaaa",
];

/** One of `spellings` after up to two small edits, which often leave it good and often do not. */
export function nearSpelling(random: ReturnType<typeof seededRandom>, spellings: readonly string[]): string {
  let text = random.pick(spellings);
  for (let edits = random.below(3); edits > 0; edits--) {
    const at = random.below(text.length + 1);
    text = text.slice(0, at) + (random.chance(0.8) ? random.pick(EDITS) : "") + text.slice(at + random.below(3));
  }
  return text;
}
