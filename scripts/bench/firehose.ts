// Generated events like those of a social network's firehose, of which one in fifty is a post about Zig.

import { scatter } from "./records.ts";

const WORDS = "the a morning coffee rain new release today café friends music über game book 😀 city".split(" ");
const COLLECTIONS = ["like", "like", "like", "follow", "repost", "post", "post"];

export interface FirehoseEvent {
  readonly time_us: number;
  readonly commit: { readonly record: { readonly text?: string } };
}

export const isWanted = (event: FirehoseEvent): boolean => event.commit.record.text?.includes("zig") === true;

function eventAt(id: number): string {
  const name = (salt: number, parts: number): string =>
    Array.from({ length: parts }, (_, part) => (2 ** 24 + scatter(id, salt + part, 2 ** 24)).toString(16)).join("");
  const kind = COLLECTIONS[scatter(id, 1, COLLECTIONS.length)];
  const words = Array.from(
    { length: 5 + scatter(id, 2, 30) },
    (_, index) => WORDS[scatter(id, 10 + index, WORDS.length)],
  );
  if (scatter(id, 3, 100) < 7) words[scatter(id, 4, words.length)] = "zig";
  const collection = `app.bsky.feed.${kind}`;
  const subject = {
    cid: `bafyrei${name(50, 7)}`,
    uri: `at://did:plc:${name(60, 3)}/app.bsky.feed.post/${name(70, 2)}`,
  };
  const content = kind === "post" ? { langs: ["en"], text: words.join(" ") } : { subject };
  const record = { $type: collection, createdAt: new Date(1.7e12 + id).toISOString(), ...content };
  return JSON.stringify({
    did: `did:plc:${name(80, 3)}`,
    time_us: 1.7e15 + 997 * id,
    kind: "commit",
    commit: {
      rev: name(90, 2),
      operation: "create",
      collection,
      rkey: name(95, 2),
      record,
      cid: `bafyrei${name(100, 7)}`,
    },
  });
}

/** NDJSON of about so many megabytes. */
export function firehose(megabytes: number): Uint8Array {
  const lines: string[] = [];
  for (let size = 0; size < megabytes * 1e6; size += lines[lines.length - 1].length)
    lines.push(`${eventAt(lines.length)}\n`);
  return new TextEncoder().encode(lines.join(""));
}

/** Calls `take` with each line, as one who splits the chunks by hand would. */
export async function eachLine(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  take: (line: string) => void,
): Promise<void> {
  const { StringDecoder } = await import("node:string_decoder");
  const decoder = new StringDecoder();
  let rest = "";
  for await (const chunk of chunks) {
    const lines = (rest + decoder.write(chunk)).split("\n");
    rest = lines.pop() as string;
    for (const line of lines) take(line);
  }
}
