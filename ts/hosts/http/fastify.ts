import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { JsonError } from "../../base/errors/json-error.ts";
import { formatPath } from "../../base/errors/printable.ts";
import { Class } from "../../base/generated/abi.ts";
import { type Definition, unwrap } from "../../definitions/definition.ts";
import { type Field, fieldsOf } from "../../definitions/fields.ts";
import type { ParseOptions } from "../../definitions/options.ts";
import { settingsOf } from "../../definitions/settings.ts";
import { classesOf } from "../../definitions/traits.ts";
import { DEFINITION, definitionOf, type Infer, type Type } from "../../definitions/type.ts";
import type { Writable } from "../../definitions/unnamed.ts";
import { bufferOf, serializeRawPayloads, serializerFor } from "./fastify-responses.ts";
import { checkMediaType, JSON_MEDIA_TYPE } from "./head.ts";
import { discard, headOf, readNodeBody } from "./node-body.ts";
import { isSendersFault, PROBLEM_MEDIA_TYPE, problemDetails } from "./problem.ts";
import { type BodyReader, readerOf } from "./reader.ts";

/**
 * The type provider, which gives a route's handler the static types of its schemas.
 *
 * @example
 * const app = Fastify().withTypeProvider<fastifyZigjson>();
 */
export interface fastifyZigjson {
  readonly schema: unknown;
  readonly validator: this["schema"] extends Type ? Infer<this["schema"]> : unknown;
  readonly serializer: this["schema"] extends Type ? Writable<Infer<this["schema"]>> : unknown;
}

/**
 * A Fastify plugin, under which a route's schemas are types. A body is read from its bytes, and a bad one is answered
 * with the problem. The options are those of `parse`.
 *
 * @example
 * app.register(fastifyZigjson, { allErrors: true });
 * app.post("/users", { schema: { body: Signup, response: { 200: User } } }, (request) => create(request.body));
 */
export const fastifyZigjson: (fastify: object, options: ParseOptions) => Promise<void> = /* @__PURE__ */ Object.assign(
  async (fastify: object, options: ParseOptions) => {
    settingsOf(options);
    readBodies(fastify as FastifyInstance, options);
    compileTypes(fastify as FastifyInstance, options);
  },
  // It serves the scope that registers it, and not a new one.
  { [Symbol.for("skip-override")]: true, [Symbol.for("plugin-meta")]: { name: "zigjson", fastify: "5.x" } },
);

function isType(schema: unknown): schema is Type {
  return typeof schema === "object" && schema !== null && DEFINITION in schema;
}

/** On a request whose body has a type, until that body has been read. */
const UNREAD = Symbol("zigjson.unread");
type Request = FastifyRequest & { [UNREAD]?: { reader: BodyReader<unknown>; reply: FastifyReply } | null };

function readBodies(fastify: FastifyInstance, options: ParseOptions): void {
  const { onProtoPoisoning = "error", onConstructorPoisoning = "error" } = fastify.initialConfig;
  const parseUntyped = fastify.getDefaultJsonParser(onProtoPoisoning, onConstructorPoisoning);
  if (!fastify.hasRequestDecorator(UNREAD)) fastify.decorateRequest(UNREAD, null);

  fastify.addHook("preParsing", (request: Request, reply, payload, done) => {
    const { schema, bodyLimit } = request.routeOptions;
    if (schema?.response !== undefined) serializeRawPayloads(reply);
    if (!isType(schema?.body)) return done(null, payload);
    const reader = readerOf(schema.body, options, bodyLimit);
    try {
      // Here, since another media type would never reach the parser below.
      checkMediaType(headOf(request.raw));
    } catch (error) {
      discard(payload);
      return answer(reply, error);
    }
    request[UNREAD] = { reader, reply };
    done(null, payload);
  });

  fastify.removeContentTypeParser(["application/json", JSON_MEDIA_TYPE]);
  for (const mediaType of ["application/json", JSON_MEDIA_TYPE]) {
    fastify.addContentTypeParser(mediaType, (request: Request, payload, done) => {
      // A hook that has inflated the body says so in this way.
      const isInflated = "receivedEncodedLength" in payload;
      const head = isInflated ? { ...headOf(request.raw), coding: undefined, length: undefined } : headOf(request.raw);
      const unread = request[UNREAD];
      request[UNREAD] = null;
      if (unread) {
        readNodeBody(payload, head, unread.reader, (error, value) =>
          error === undefined ? done(null, value) : answer(unread.reply, error),
        );
        return;
      }
      readNodeBody(payload, head, textReader(request.routeOptions.bodyLimit), (error, text) =>
        error === undefined ? parseUntyped(request, text as string, done) : done(withStatus(error)),
      );
    });
  }

  fastify.addHook("preValidation", (request: Request, _reply, done) => {
    done(
      request[UNREAD] ? new TypeError("Another content type parser took a body that has a zigjson type") : undefined,
    );
  });
}

/** For a route without a type, whose body is parsed as Fastify itself would. */
function textReader(limit: number): BodyReader<string> {
  return { limit, heedsCharset: false, parse: (bytes) => bufferOf(bytes).toString() };
}

function withStatus(error: unknown): Error {
  if (!(error instanceof JsonError)) return error as Error;
  const { status, errors } = problemDetails(error);
  return Object.assign(new Error(errors[0].detail, { cause: error }), { statusCode: status });
}

function answer(reply: FastifyReply, error: unknown): void {
  if (!isSendersFault(error)) {
    reply.send(error);
    return;
  }
  const problem = problemDetails(error);
  reply.code(problem.status).type(PROBLEM_MEDIA_TYPE).send(JSON.stringify(problem));
}

function compileTypes(fastify: FastifyInstance, { fieldAliases, context }: ParseOptions): void {
  const { validatorCompiler = refuseSchema, serializerCompiler = refuseSchema } = fastify;
  fastify.setValidatorCompiler((route) => {
    const { schema, httpPart, contentType } = route;
    if (!isType(schema)) return validatorCompiler(route);
    if (contentType !== undefined) throw new TypeError("Give the type as schema.body itself, and not under content");
    // A body was checked as it was read.
    if (httpPart === "body") return () => true;
    const listKeys = httpPart === "querystring" ? listKeysOf(definitionOf(schema)) : [];
    return (part: object) => checkPart(schema, httpPart as string, withLists(part, listKeys));
  });
  const writing = (fieldAliases ?? context) === undefined ? undefined : { fieldAliases, context };
  fastify.setSerializerCompiler((route) =>
    isType(route.schema) ? serializerFor(route.schema, writing) : serializerCompiler(route),
  );
}

function refuseSchema(): never {
  throw new TypeError("under fastifyZigjson a schema must be a type. Register other routes in a scope of their own");
}

/** The keys of the fields that read an array, but no string. */
function listKeysOf(definition: Definition): readonly string[] {
  const inner = unwrap(definition);
  if ("inner" in inner) return listKeysOf(inner.inner);
  if (inner.kind !== "struct") return [];
  const isList = (field: Field) => (classesOf(field.definition) & (Class.array | Class.string)) === Class.array;
  return fieldsOf(inner).flatMap((field) => (isList(field) ? field.keys : []));
}

/** A plain copy. Fastify gives an array for `?tag=a&tag=b`, but a string for `?tag=a`. */
function withLists(part: object, listKeys: readonly string[]): object {
  const copy: Record<string, unknown> = { ...part };
  for (const key of listKeys) if (typeof copy[key] === "string") copy[key] = [copy[key]];
  return copy;
}

/** The parameters, the query or the headers, which Fastify has already taken apart. */
function checkPart(type: Type, name: string, part: object): { value?: unknown; error?: Error } {
  const result = type["~standard"].validate(part);
  if (result.issues === undefined) return { value: result.value };
  const [{ path = [], message }] = result.issues;
  return { error: new Error(`${name}${formatPath(path as (string | number)[]).slice(1)}: ${message}`) };
}
