// Made-up messages in the manner of a social feed. They are the same on every run.

const WORDS = `the a of and to in we new just today release coffee morning train late again finally shipped reading
  about parsers weather garden photo from last night café über 東京 ☕ "really"`.split(/\s+/);

export function feedMessages(count: number): string[] {
  let state = 1;
  const below = (limit: number): number => {
    state = (state * 48271) % 0x7fffffff;
    return state % limit;
  };
  const words = (length: number): string[] => Array.from({ length }, () => WORDS[below(WORDS.length)]);
  // JSON.stringify cannot write a bigint, so ids are marked strings until the last step.
  const id = (): string => `id:${1_870_000_000_000_000_000n + BigInt(below(1e9)) * 4_194_301n}`;

  return Array.from({ length: count }, (_, index) => {
    const link = { uri: `https://example.com/articles/${below(1e6)}`, title: words(6).join(" ") };
    const message = {
      id: id(),
      author: { id: id(), screen_name: `user_${below(5000)}`, follower_count: below(20000) },
      created_at: new Date(Date.UTC(2025, 0, 1) + 137 * index).toISOString(),
      body: words(5 + below(30)).join(" "),
      "content-type": below(5) === 0 ? "text/markdown" : undefined,
      tags: words(below(4)),
      reply_to: below(3) === 0 ? id() : null,
      stats: { likes: below(500), reposts: below(50), replies: below(20), views: below(90000) },
      embed: index % 4 === 0 ? { link, thumbnail: { width: 1200, height: 630 } } : undefined,
    };
    return JSON.stringify(message).replace(/"id:(\d+)"/g, "$1");
  });
}
