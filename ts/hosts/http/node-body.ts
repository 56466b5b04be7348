// The body of Node's `IncomingMessage`. With callbacks, since a promise for each chunk shows in a server's throughput.

import type { Readable } from "node:stream";
import { Collector } from "./collector.ts";
import { type Framing, framingOf, type Head } from "./head.ts";
import { inflate } from "./inflate.ts";
import { type BodyReader, MOST_DISCARDED } from "./reader.ts";
import { alreadyRead, cutShort, tooLarge } from "./refusals.ts";

/** Spelt out, so that the declarations need none of Node's types. */
export type NodeMessage = {
  readonly headers: { readonly [name: string]: string | string[] | undefined };
  readonly readableEnded: boolean;
};

/** Called once, with an error or else a value. */
export type Settle<T> = (error: unknown, value?: T) => void;

export function headOf(message: NodeMessage): Head {
  const headers = message.headers as Record<string, string | undefined>;
  const length = headers["content-length"];
  return {
    isRequest: typeof (message as { statusCode?: unknown }).statusCode !== "number",
    type: headers["content-type"],
    coding: headers["content-encoding"],
    length,
    hasBody: length === undefined ? headers["transfer-encoding"] !== undefined : length !== "0",
  };
}

export function readNodeBody<T>(body: object, head: Head, reader: BodyReader<T>, settle: Settle<T>): void {
  const stream = body as Readable & { readonly aborted?: boolean };
  let framing: Framing;
  try {
    if (stream.readableEnded || stream.readableDidRead) throw alreadyRead();
    if (stream.destroyed) throw cutShort();
    framing = framingOf(head, reader.limit, reader.heedsCharset);
  } catch (error) {
    refuse(error);
    return;
  }
  let collector: Collector | undefined = new Collector(framing.sentLimit);

  function refuse(error: unknown): void {
    if (head.isRequest) discard(stream);
    else stream.destroy();
    settle(error);
  }

  function finish(bytes: Uint8Array): void {
    let value: T;
    try {
      value = reader.parse(bytes, framing.charset);
    } catch (error) {
      settle(error);
      return;
    }
    settle(undefined, value);
  }

  function onBroken(cause?: unknown): void {
    if (collector === undefined) return;
    collector = undefined;
    settle(cutShort(cause));
  }

  stream.on("data", (chunk) => {
    try {
      if (collector?.add(chunk) === false) throw tooLarge(reader.limit);
    } catch (error) {
      collector = undefined;
      refuse(error);
    }
  });
  stream.on("end", () => {
    if (collector === undefined) return;
    const sent = collector.bytes();
    // HTTP/2 ends a stream that was reset as if it were whole.
    if (stream.aborted || (head.isRequest && sent.length < Number(head.length))) return onBroken();
    collector = undefined;
    if (framing.coding === undefined) finish(sent);
    else inflate(sent, framing.coding, reader.limit).then(finish, settle);
  });
  stream.on("error", onBroken).on("close", onBroken).resume();
}

const GRACE_MS = 2000;

/**
 * Lets the rest of a refused request pass, since many clients read no answer until they have sent it all. One that
 * goes on and on gets a moment to read the answer, and is then cut off.
 */
export function discard(body: object): void {
  const stream = body as Readable;
  let left = MOST_DISCARDED;
  stream.on("error", () => {}).resume();
  stream.on("data", function count(chunk) {
    left -= chunk.length;
    if (left >= 0) return;
    stream.off("data", count).pause();
    setTimeout(() => stream.destroy(), GRACE_MS).unref?.();
  });
}
