// Writes the responses of a Fastify route whose schemas are types.

import type { FastifyReply } from "fastify";
import type { ParseOptions } from "../../../definitions/options.ts";
import type { Type } from "../../../definitions/type.ts";
import { stringify } from "../../../write/stringify.ts";

/** A serializer returns a string, as Fastify's own does, since `onSend` hooks expect a string. */
type Serializer = (value: unknown) => string;

const ours = /* @__PURE__ */ new WeakSet<object>();

export function serializerFor(type: Type, { fieldAliases, context }: ParseOptions): Serializer {
  const options = (fieldAliases ?? context) === undefined ? undefined : { fieldAliases, context };
  const serialize: Serializer = (value) => {
    try {
      return stringify(type, value, options);
    } catch (cause) {
      // Fastify sends an error's message to the client, and the original message may quote server data.
      throw new Error("The response does not fit its type", { cause });
    }
  };
  ours.add(serialize);
  return serialize;
}

/** Fastify does not serialize strings or typed arrays, so this does, unless the handler sets a content type. */
export function serializeRawPayloads(reply: FastifyReply): void {
  const { send } = reply;
  reply.send = (payload?: unknown) => {
    const isRaw = (typeof payload === "string" || ArrayBuffer.isView(payload)) && !reply.hasHeader("content-type");
    return send.call(reply, isRaw ? serialized(reply, payload) : payload);
  };
}

function serialized(reply: FastifyReply, payload: unknown): unknown {
  const status = String(reply.statusCode);
  const listed = [status, `${status[0]}xx`, "default"].find((key) => reply.getSerializationFunction(key)) ?? status;
  const serialize =
    reply.getSerializationFunction(listed, "application/json") ?? reply.getSerializationFunction(listed);
  if (serialize === undefined || !ours.has(serialize)) return payload;
  try {
    const answer = (serialize as Serializer)(payload);
    reply.type("application/json; charset=utf-8");
    return answer;
  } catch (error) {
    return error;
  }
}
