// Writes the responses of a Fastify route whose schemas are types.

import type { FastifyReply } from "fastify";
import type { StringifyOptions } from "../../definitions/options.ts";
import type { Type } from "../../definitions/type.ts";
import { stringify, stringifyToBytes } from "../../write/stringify.ts";

type Serializer = (value: unknown) => string;

/** Node sends a string in one write with the headers, which for a short one saves more than bytes would. */
const SHORT_ANSWER = 8192;

const ours = /* @__PURE__ */ new WeakSet<object>();

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function serializerFor(type: Type, options: StringifyOptions | undefined): Serializer {
  let latestLength = 0;
  const serialize: Serializer = (value) => {
    try {
      const isShort = latestLength < SHORT_ANSWER;
      const answer = isShort ? stringify(type, value, options) : bufferOf(stringifyToBytes(type, value, options));
      latestLength = answer.length;
      // Fastify sends a Buffer as it is, although its types ask for a string.
      return answer as string;
    } catch (cause) {
      // Fastify sends an error's message to the client, and this one may hold a value of the server's.
      throw new Error("The response does not fit its type", { cause });
    }
  };
  ours.add(serialize);
  return serialize;
}

/** Fastify shows a serializer no string and no typed array. Unless the handler names a content type, ours gets them. */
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
