import type { ParseOptions } from "../../definitions/options.ts";
import type { Presence, Type } from "../../definitions/type.ts";
import { headOf, type NodeMessage, readNodeBody } from "./node-body.ts";
import { type Body, REQUEST_LIMIT, readerOf } from "./reader.ts";
import { readWebBody, type WebMessage } from "./web-body.ts";

/**
 * Reads the body of a web `Request` or `Response`, or of Node's `IncomingMessage`. It heeds `charset` and
 * `content-encoding`, and stops at `maxInputBytes`, which is 1 MiB by default for a request. Whatever the sender got
 * wrong is a `JsonError`. Under `t.optional`, an absent body is `undefined`.
 *
 * @example
 * const signup = await parseBody(Signup, request, { allErrors: true });
 */
export async function parseBody<T, P extends Presence = Presence>(
  type: Type<T, P>,
  message: WebMessage | NodeMessage,
  options?: ParseOptions,
): Promise<Body<T, P>> {
  if (typeof message?.headers?.get === "function" && "bodyUsed" in message) {
    return readWebBody(message, readerOf(type, options, "status" in message ? undefined : REQUEST_LIMIT));
  }
  if (message?.headers === undefined || !("readableEnded" in message)) {
    const hint = "In Hono pass c.req.raw, in Fastify request.raw, and await a call of fetch";
    throw new TypeError(`parseBody takes a Request, a Response or an IncomingMessage. ${hint}`);
  }
  const head = headOf(message);
  return readNodeBody(message, head, readerOf(type, options, head.isRequest ? REQUEST_LIMIT : undefined));
}
