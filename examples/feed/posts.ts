// A made-up feed, with what webhooks lack: 64-bit ids, dates, and a key that one source spells otherwise.

import assert from "node:assert";
import { Arena, getString, type Infer, parseFromSliceLeaky, t } from "zigjson";
import { feedMessages } from "./messages.ts";
import { showSpeeds, showValue } from "./report.ts";

const Author = t.struct({ id: t.u64, screenName: t.string, followerCount: t.u32 }, { rename: "snake_case" });

const Post = t.struct(
  {
    id: t.u64,
    author: Author,
    createdAt: t.date,
    text: t.string,
    mime: t.field(t.string, { name: "content-type", default: "text/plain" }),
    tags: t.array(t.string),
    replyTo: t.nullable(t.u64),
    stats: t.struct({ likes: t.u32, reposts: t.u32, replies: t.u32, views: t.u32 }),
    // Lazy: it is checked, and stays in the arena until something is taken out of it.
    embed: t.optional(t.value),
  },
  { rename: "snake_case" },
);

/** This feed calls the text "body". */
const options = { fieldAliases: { text: "body" } };

export async function showPosts(): Promise<void> {
  const texts = feedMessages(1000);
  const messages = texts.map((text) => Buffer.from(text));
  const arena = new Arena();
  const parseBatch = (): Infer<typeof Post>[] => {
    arena.reset();
    return messages.map((message) => parseFromSliceLeaky(Post, arena, message, options));
  };

  const posts = parseBatch();
  const [first] = posts;
  console.log(`The first of ${posts.length} made-up posts:\n\n${texts[0]}\n\nTyped, checked and renamed:\n`);
  showValue(first);
  const rounded = posts.filter((post, index) => BigInt(JSON.parse(texts[index]).id) !== post.id);
  console.log(`Its id is ${first.id}. JSON.parse reads ${BigInt(JSON.parse(texts[0]).id)},`);
  console.log(`and changes ${rounded.length} of the ${posts.length} ids.`);
  console.log(`Its lazy embed links to ${first.embed && getString(first.embed, "link.uri")}.`);
  console.log(`The embeds of the batch take ${arena.bytesUsed} bytes of the arena, which one reset frees.\n`);

  await showSpeeds({
    bytes: messages.reduce((sum, message) => sum + message.length, 0),
    contenders: {
      "JSON.parse, from strings": () => texts.map((text) => JSON.parse(text)),
      "JSON.parse, from bytes": () => messages.map((message) => JSON.parse(message.toString())),
      "zigjson, from bytes": parseBatch,
    },
    check(results) {
      const [theirs, , ours] = Object.values(results) as { body?: string; text?: string }[][];
      assert(
        theirs.every(({ body }, index) => body === ours[index].text),
        "The results differ",
      );
    },
  });
  console.log("One call a message. zigjson also checks each field and makes the bigints and dates; embeds stay lazy.");
  arena.deinit();
}
