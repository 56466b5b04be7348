// Reads the body of a web `Request` or `Response`.

import type { JsonError } from "../../base/errors/json-error.ts";
import { Collector } from "./collector.ts";
import { framingOf, type Head, isAbsent, overLimit } from "./head.ts";
import { type Coding, inflate, mayBeCompressed } from "./inflate.ts";
import { type BodyReader, MOST_DISCARDED } from "./reader.ts";
import { alreadyRead, cutShort, tooLarge } from "./refusals.ts";

/** This type is written out so that the published declarations depend on neither the DOM's types nor Node's. */
export type WebMessage = {
  readonly headers: { get(name: string): string | null };
  readonly body: object | null;
  readonly bodyUsed: boolean;
};

export async function readWebBody<T>(message: WebMessage, reader: BodyReader<T>): Promise<T> {
  if (message.bodyUsed) throw alreadyRead();
  const { headers } = message;
  const isRequest = !("status" in message);
  const head: Head = {
    isRequest,
    type: headers.get("content-type") ?? undefined,
    coding: headers.get("content-encoding") ?? undefined,
    length: headers.get("content-length") ?? undefined,
  };
  const { limit } = reader;
  let sent: Uint8Array | undefined;
  try {
    const { coding, charset, sentLimit } = framingOf(head, reader, !isRequest);
    const body = message.body as ReadableStream<Uint8Array> | null;
    sent = body === null ? new Uint8Array() : await collect(body, sentLimit, isRequest);
    if (sent === undefined) throw overLimit(head, limit);
    if (isRequest && sent.length < Number(head.length)) throw cutShort();
    if (isAbsent(sent, head, reader)) return undefined as T;
    if (coding === undefined) return reader.parse(sent, charset);
    const bytes = await (isRequest ? inflate(sent, coding, limit) : inflateResponse(message, sent, coding, limit));
    if (bytes.length > limit) throw tooLarge(limit);
    return reader.parse(bytes, charset);
  } catch (error) {
    if (sent !== undefined) throw error;
    // `cancel` is not awaited, since on one branch of a tee it waits for the other branch.
    if (!isRequest) (message.body as ReadableStream | null)?.cancel().catch(() => {});
    // Draining is deferred, so that the caller can still read the body in another way, such as `formData()`.
    else setTimeout(() => discard(message.body as ReadableStream<Uint8Array> | null).catch(() => {}));
    throw error;
  }
}

/** The body may be decompressed already: `fetch` inflates it but keeps the header, and a proxy may copy both. */
async function inflateResponse(response: object, sent: Uint8Array, coding: Coding, limit: number): Promise<Uint8Array> {
  if (!mayBeCompressed(sent, coding)) return sent;
  if (coding !== "br") return inflate(sent, coding, limit);
  const wasFetched = (response as Response).url !== "";
  if (wasFetched) return sent;
  try {
    const bytes = await inflate(sent, coding, limit);
    // The first byte of some JSON texts is also a valid, empty Brotli stream.
    return bytes.length > 0 ? bytes : sent;
  } catch (error) {
    if ((error as JsonError).code === "InputTooLarge") throw error;
    return sent;
  }
}

/** Returns `undefined` as soon as the body exceeds `limit`. */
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
      if (!collector.add(value)) return undefined;
    }
  } finally {
    reader.releaseLock();
  }
}

/** Drains a request. Cancelling it may close the connection before the response, and leaving it unread may stall. */
async function discard(body: ReadableStream<Uint8Array> | null): Promise<void> {
  if (body === null) return;
  const reader = body.getReader();
  for (let left = MOST_DISCARDED; left >= 0; ) {
    const { done, value } = await reader.read();
    if (done) return;
    left -= Math.max(value.length, 1024);
  }
  await reader.cancel();
}
