// Reads the body of Node's `IncomingMessage`. It uses events, since a promise for each chunk slows a server.

import type { Readable } from "node:stream";
import { Collector } from "./collector.ts";
import { framingOf, type Head, isAbsent, overLimit } from "./head.ts";
import { inflate } from "./inflate.ts";
import { type BodyReader, MOST_DISCARDED } from "./reader.ts";
import { alreadyRead, cutShort } from "./refusals.ts";

/** This type is written out so that the published declarations do not depend on Node's types. */
export type NodeMessage = {
  readonly headers: { readonly [name: string]: string | string[] | undefined };
  readonly readableEnded: boolean;
};

export function headOf(message: Pick<NodeMessage, "headers">): Head {
  const headers = message.headers as Record<string, string | undefined>;
  return {
    isRequest: typeof (message as { statusCode?: unknown }).statusCode !== "number",
    type: headers["content-type"],
    coding: headers["content-encoding"],
    length: headers["content-length"],
  };
}

/** Stream events fire in the connection's async context. The `await` restores the caller's before any hook runs. */
export async function readNodeBody<T>(body: object, head: Head, reader: BodyReader<T>): Promise<T> {
  const stream = body as Readable;
  try {
    if (stream.readableEnded || stream.readableDidRead) throw alreadyRead();
    if (stream.destroyed) throw cutShort();
    const { coding, charset, sentLimit } = framingOf(head, reader);
    const sent = await collect(stream, head, sentLimit, reader.limit);
    if (isAbsent(sent, head, reader)) return undefined as T;
    return reader.parse(coding === undefined ? sent : await inflate(sent, coding, reader.limit), charset);
  } catch (error) {
    if (stream.readableEnded) throw error;
    if (head.isRequest) discard(stream);
    else stream.destroy();
    throw error;
  }
}

function collect(stream: Readable, head: Head, sentLimit: number, limit: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    let collector: Collector | undefined = new Collector(sentLimit);

    function onBroken(cause?: unknown): void {
      if (collector === undefined) return;
      collector = undefined;
      reject(cutShort(cause));
    }

    stream.on("data", (chunk) => {
      try {
        if (collector === undefined) return;
        const isText = typeof chunk === "string" && head.mayBeText;
        if (!(isText ? collector.addText(chunk) : collector.add(chunk))) throw overLimit(head, limit);
      } catch (error) {
        collector = undefined;
        reject(error);
      }
    });
    stream.on("end", () => {
      if (collector === undefined) return;
      const sent = collector.bytes();
      // HTTP/2 emits `end` even for a stream that was reset.
      const wasReset = (stream as { readonly aborted?: boolean }).aborted;
      if (wasReset || (head.isRequest && sent.length < Number(head.length))) return onBroken();
      collector = undefined;
      resolve(sent);
    });
    stream.on("error", onBroken).on("close", onBroken).resume();
  });
}

const GRACE_MS = 2000;

/**
 * Drains the rest of a refused request, since many clients read no response until they have sent everything. A
 * client that sends more than `MOST_DISCARDED` gets a moment to read the response, and is then cut off.
 */
function discard(stream: Readable): void {
  let left = MOST_DISCARDED;
  stream.on("error", () => {}).resume();
  stream.on("data", function count(chunk) {
    left -= chunk.length;
    // Another reader, such as raw-body, pauses the stream when it reaches its own limit.
    if (left >= 0) return void stream.resume();
    stream.off("data", count).pause();
    setTimeout(() => stream.destroy(), GRACE_MS).unref?.();
  });
}
