// What an LLM's API sends, for the benchmarks of event streams.

import { t } from "zigjson";
import { scatter } from "./records.ts";

const WORDS = [" the", " stream", ",", " of", " café", " tokens", ".\n\n", " is", ' "quoted"', " arriving"];

export const ChatChunk = t.struct({
  id: t.string,
  object: t.literal("chat.completion.chunk"),
  created: t.u32,
  model: t.string,
  choices: t.array(
    t.struct({ index: t.u8, delta: t.struct({ content: t.string }), finish_reason: t.nullable(t.string) }),
  ),
});

/** About 200 bytes, with one token in them. */
export function chatEvent(index: number): string {
  const delta = { content: WORDS[scatter(index, 0, WORDS.length)] };
  const head = {
    id: "chatcmpl-7f3a9c21e5b84d60",
    object: "chat.completion.chunk",
    created: 1.7e9,
    model: "model-large",
  };
  return `data: ${JSON.stringify({ ...head, choices: [{ index: 0, delta, finish_reason: null }] })}\n\n`;
}

export const TextDelta = t.struct({
  type: t.literal("block_delta"),
  index: t.u8,
  delta: t.struct({ type: t.literal("text_delta"), text: t.string }),
});

/** About 100 bytes, with a name. */
export function namedEvent(index: number): string {
  const delta = { type: "text_delta", text: WORDS[scatter(index, 0, WORDS.length)] };
  return `event: block_delta\ndata: ${JSON.stringify({ type: "block_delta", index: 0, delta })}\n\n`;
}
