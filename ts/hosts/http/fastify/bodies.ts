// Reads the body of a Fastify route whose body schema is a type. Other routes keep the app's content type parsers.

import type { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { JsonError } from "../../../base/errors/json-error.ts";
import type { ParseOptions } from "../../../definitions/options.ts";
import { settingsOf } from "../../../definitions/settings.ts";
import type { Type } from "../../../definitions/type.ts";
import { any } from "../../../factories/untyped.ts";
import { headOf, readNodeBody } from "../node-body.ts";
import { isSendersFault, PROBLEM_MEDIA_TYPE, problemDetails } from "../problem.ts";
import { type BodyReader, readerOf } from "../reader.ts";
import type { RouteContext } from "./internals.ts";
import { announceCheckedBody, attachError } from "./validators.ts";

const FASTIFYS_DEFAULT_LIMIT = 1 << 20;

export function takeOverBody(route: RouteContext, type: Type, fastify: FastifyInstance, options: ParseOptions): void {
  const limit = limitOf(route, fastify, options);
  const hasOptions = Object.keys(options).length > 0;
  const typed: BodyReader = Object.assign(readerOf(type, hasOptions ? options : undefined), { limit });
  // Other readers of the body, such as fastify-raw-body, stop at `routeOptions.bodyLimit`.
  route._parserOptions.limit = limit;
  // This hook comes last, so that it reads the stream after the other hooks have transformed it.
  route.preParsing.push((request, reply, payload, done) => {
    if (hasOwnParser(request)) return done(new TypeError("Another content type parser claims a body that has a type"));
    const reader = route.attachValidation ? attaching(typed, request, options) : typed;
    read(request, payload as Readable, reader).then(
      (body) => {
        request.body = body;
        done();
      },
      (error) => {
        if (!isSendersFault(error)) return done(error);
        const isBodiless = error.code === "UnexpectedEndOfInput" && request.headers["content-type"] === undefined;
        if (isBodiless && route.attachValidation && attachError(request, error)) done();
        else answer(reply, error, done);
      },
    );
  });
  route.contentTypeParser = { run: (_contentType, proceed, request, reply) => proceed(request, reply) };
  route.preValidation = [...(route.preValidation ?? []), announceCheckedBody];
}

/** Returns the smaller of the plugin's limit and the app's. Fastify's default limit yields to the plugin's. */
function limitOf(route: RouteContext, fastify: FastifyInstance, { maxInputBytes }: ParseOptions): number {
  const { bodyLimit = FASTIFYS_DEFAULT_LIMIT } = fastify.initialConfig;
  const ofServer = bodyLimit === FASTIFYS_DEFAULT_LIMIT ? (maxInputBytes ?? bodyLimit) : bodyLimit;
  return Math.min(route._parserOptions.limit ?? ofServer, settingsOf({ maxInputBytes }).maxInputBytes);
}

/** Whether the app has its own parser for this `+json` media type, which may give the body another meaning. */
function hasOwnParser(request: FastifyRequest): boolean {
  const type = request.headers["content-type"];
  if (type === "application/json") return false;
  const [mediaType] = /^application\/[\w.!#$&^+-]+\+json(?=[\s;]|$)/i.exec(type ?? "") ?? [];
  return mediaType !== undefined && request.server.hasContentTypeParser(mediaType);
}

function read(request: FastifyRequest, payload: Readable, reader: BodyReader): Promise<unknown> {
  const head = headOf(request);
  if (payload === request.raw) return readNodeBody(payload, head, reader);
  // By Fastify's convention, a hook that decompresses the body sets this property on its stream.
  const isInflated = "receivedEncodedLength" in payload;
  const changes = isInflated && { coding: undefined, length: undefined };
  return readNodeBody(payload, { ...head, ...changes, mayBeText: true }, reader);
}

/** Under `attachValidation`, JSON that does not fit goes on to the handler as it is, with a `validationError`. */
function attaching(typed: BodyReader, request: FastifyRequest, options: ParseOptions): BodyReader {
  const untyped = readerOf(any, { ...options, fieldAliases: undefined, duplicateFieldBehavior: "useLast" });
  return {
    ...typed,
    parse(bytes, charset) {
      try {
        return typed.parse(bytes, charset);
      } catch (error) {
        if (!isSendersFault(error) || problemDetails(error).status !== 422 || !attachError(request, error)) throw error;
        return untyped.parse(bytes, charset);
      }
    },
  };
}

function answer(reply: FastifyReply, error: JsonError, done: (error: Error) => void): void {
  // A hook's stream, such as one that checks a signature, may fail with a status of its own.
  if ((error.cause as { statusCode?: number } | undefined)?.statusCode && error.code === "UnexpectedEndOfInput") {
    done(error.cause as Error);
    return;
  }
  const problem = problemDetails(error);
  reply.code(problem.status).type(PROBLEM_MEDIA_TYPE).send(JSON.stringify(problem));
}
