// A consumer of a social feed's firehose: it routes each message on one field, decodes only the part that the route
// needs, and frees a whole batch at once. Run it with: npx tsx examples/firehose.ts

import { Arena, extractAt, getString, JsonError, jsonPath, parseFromSliceLeaky, t, type Value } from "zigjson";

const Post = t.struct({ text: t.string, createdAt: t.date, langs: t.optional(t.array(t.string)) });

const totals = { posts: 0, likes: 0, ignored: 0, refused: 0 };
const likesByPost = new Map<string, number>();
/** Where to resume. It is beyond 2^53, so JSON.parse would round it. */
let cursor = 0n;

function handle(message: Value): void {
  cursor = jsonPath(t.u64, message, "seq");
  switch (getString(message, "commit.collection")) {
    case "feed.post": {
      // A deletion has no record.
      const post = extractAt(Post, message, "commit.record");
      if (post === undefined) break;
      // The text is a stranger's: as JSON, its control characters are escaped.
      console.log(`${post.createdAt.toISOString()} ${JSON.stringify(post.text)}`);
      totals.posts++;
      return;
    }
    case "feed.like": {
      // A plain string, so it may outlive the batch. A Value may not.
      const uri = jsonPath(t.string, message, "commit.record.subject.uri");
      likesByPost.set(uri, (likesByPost.get(uri) ?? 0) + 1);
      totals.likes++;
      return;
    }
  }
  totals.ignored++;
}

/** Stands in for a WebSocket. */
function* firehose(): Iterable<string[]> {
  let seq = 2n ** 53n;
  const commit = (collection: string, record?: object): string =>
    `{"seq":${++seq},"author":"user:${seq % 7n}","commit":${JSON.stringify({ collection, record })}}`;
  for (let minute = 0; minute < 3; minute++) {
    const createdAt = `2025-01-01T12:0${minute}:00Z`;
    yield [
      commit("feed.post", { text: `Minute ${minute} ☕`, createdAt, langs: ["en"], facets: [] }),
      ...Array.from({ length: 100 }, (_, index) => commit("feed.like", { subject: { uri: `post/${index % 4}` } })),
      commit("graph.follow", { subject: "user:1" }),
      commit("feed.post", minute === 1 ? { text: 42, createdAt } : undefined),
    ];
  }
}

const arena = new Arena({ maxBytes: 16 << 20 });
for (const batch of firehose()) {
  for (const frame of batch) {
    try {
      handle(parseFromSliceLeaky(t.value, arena, frame));
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      console.log(`Refused: ${error.message}`);
      totals.refused++;
    }
  }
  arena.reset();
}
console.log(`${JSON.stringify(totals)}, ${likesByPost.size} posts liked, resume at ${cursor}`);
arena.deinit();
