// The body of a web `Request` or `Response`.

import { Collector } from "./collector.ts";
import { framingOf, type Head } from "./head.ts";
import { inflate, looksCompressed } from "./inflate.ts";
import { type BodyReader, MOST_DISCARDED } from "./reader.ts";
import { alreadyRead, cutShort, tooLarge } from "./refusals.ts";

/** Spelt out, so that the declarations need neither the DOM's types nor Node's. */
export type WebMessage = {
  readonly headers: { get(name: string): string | null };
  readonly body: object | null;
  readonly bodyUsed: boolean;
};

export async function readWebBody<T>(message: WebMessage, reader: BodyReader<T>): Promise<T> {
  if (message.bodyUsed) throw alreadyRead();
  const { headers } = message;
  const type = headers.get("content-type") ?? undefined;
  const isRequest = !("status" in message);
  const head: Head = {
    isRequest,
    type,
    coding: headers.get("content-encoding") ?? undefined,
    length: headers.get("content-length") ?? undefined,
    // On Node, to touch `body` starts a stream that keeps the server from dropping a refused request.
    hasBody: type !== undefined || (headers.get("content-length") !== "0" && message.body !== null),
  };
  const { limit } = reader;
  try {
    const { coding, charset, sentLimit } = framingOf(head, limit, reader.heedsCharset, !isRequest);
    const body = message.body as ReadableStream<Uint8Array> | null;
    const sent = body === null ? new Uint8Array() : await collect(body, sentLimit, isRequest);
    if (sent === undefined) throw tooLarge(limit);
    if (isRequest && sent.length < Number(head.length)) throw cutShort();
    // `fetch` inflates a response, and leaves the header.
    if (coding !== undefined && (isRequest || looksCompressed(sent, coding))) {
      return reader.parse(await inflate(sent, coding, limit), charset);
    }
    if (sent.length > limit) throw tooLarge(limit);
    return reader.parse(sent, charset);
  } catch (error) {
    // Not awaited, since one branch of a tee waits for the other.
    if (!isRequest) (message.body as ReadableStream | null)?.cancel().catch(() => {});
    throw error;
  }
}

/** Gives `undefined` as soon as there is too much. */
async function collect(
  body: ReadableStream<Uint8Array>,
  limit: number,
  isRequest: boolean,
): Promise<Uint8Array | undefined> {
  const collector = new Collector(limit);
  const reader = body.getReader();
  const broken = (cause: Error | undefined): never => {
    const isCallersOwn = !isRequest && (cause?.name === "AbortError" || cause?.name === "TimeoutError");
    throw isCallersOwn ? cause : cutShort(cause);
  };
  try {
    for (;;) {
      const { done, value } = await reader.read().catch(broken);
      if (done) return collector.bytes();
      if (collector.add(value)) continue;
      if (isRequest) setTimeout(() => discard(body).catch(() => {}));
      return undefined;
    }
  } finally {
    reader.releaseLock();
  }
}

/** To cancel a request at once may close its connection before the answer is sent, and to leave it may stall that. */
async function discard(body: ReadableStream<Uint8Array>): Promise<void> {
  const reader = body.getReader();
  for (let left = MOST_DISCARDED; left >= 0; ) {
    const { done, value } = await reader.read();
    if (done) return;
    left -= Math.max(value.length, 1024);
  }
  await reader.cancel();
}
