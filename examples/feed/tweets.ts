// A page of results from Twitter's search API, such as twitter.json of the simdjson corpus.

import { type Infer, type Type, t } from "zigjson";

const User = t.struct(
  { id: t.u64, name: t.string, handle: t.field(t.string, { name: "screen_name" }), followersCount: t.u32 },
  { rename: "snake_case" },
);

const fields = {
  // The service's own "id" is often rounded already. Its "id_str" is not.
  id: t.field(t.quoted(t.u64), { name: "id_str" }),
  replyTo: t.field(t.nullable(t.quoted(t.u64)), { name: "in_reply_to_status_id_str" }),
  createdAt: t.string,
  text: t.string,
  lang: t.string,
  author: t.field(User, { name: "user" }),
  retweetCount: t.u32,
  likeCount: t.field(t.u32, { name: "favorite_count" }),
};

type Tweet = { [Name in keyof typeof fields]: Infer<(typeof fields)[Name]> } & { retweetOf?: Tweet };

const Tweet: Type<Tweet> = t.struct(
  { ...fields, retweetOf: t.field(t.optional(t.recursive(() => Tweet)), { name: "retweeted_status" }) },
  { rename: "snake_case" },
);

export const SearchResults = t.struct({
  search: t.field(t.struct({ query: t.string, seconds: t.field(t.f64, { name: "completed_in" }) }), {
    name: "search_metadata",
  }),
  tweets: t.field(t.array(Tweet), { name: "statuses" }),
});
