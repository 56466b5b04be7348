import type { FastifyInstance, RegisterOptions } from "fastify";
import type { ParseOptions } from "../../../definitions/options.ts";
import { settingsOf } from "../../../definitions/settings.ts";
import type { Infer, Presence, Type } from "../../../definitions/type.ts";
import type { Writable } from "../../../definitions/unnamed.ts";
import type { Body } from "../reader.ts";
import { takeOverBody } from "./bodies.ts";
import { type Compiler, compilerBuildersOf, type RouteContext, routeFinder } from "./internals.ts";
import { serializeRawPayloads, serializerFor } from "./responses.ts";
import { hasTypes, isType } from "./schemas.ts";
import { Documentation } from "./swagger.ts";
import { validatorFor } from "./validators.ts";

/**
 * The type provider, which gives a route's handler the static types of its schemas.
 *
 * @example
 * const app = Fastify().withTypeProvider<fastifyZigjson>();
 */
export interface fastifyZigjson {
  readonly schema: unknown;
  readonly validator: this["schema"] extends Type
    ? Body<Infer<this["schema"]>, NonNullable<this["schema"]["~presence"]> & Presence>
    : unknown;
  readonly serializer: this["schema"] extends Type ? Writable<Infer<this["schema"]>> : unknown;
}

/**
 * A Fastify plugin, under which a route's schemas may be types. A body is read from its bytes, and a bad one is
 * answered with the problem. The options are those of `parse`.
 *
 * @example
 * await app.register(fastifyZigjson, { allErrors: true });
 * app.post("/users", { schema: { body: Signup, response: { 200: User } } }, (request) => create(request.body));
 */
export const fastifyZigjson: (fastify: object, options: ParseOptions) => Promise<void> = /* @__PURE__ */ Object.assign(
  async (fastify: object, given: ParseOptions & RegisterOptions) => {
    const { prefix: _prefix, logLevel: _level, logSerializers: _serializers, ...options } = given;
    settingsOf(options);
    const scope = fastify as Scope;
    if (scope[OPTIONS] === undefined) serveRoutes(scope);
    scope[OPTIONS] = options;
    compileTypes(scope, options);
    scope.addHook("onRoute", function (route) {
      if (hasTypes(route.schema)) Documentation.of(this)?.addRoute(route, options);
    });
  },
  // `skip-override` makes the plugin apply to the scope that registers it, instead of a new child scope.
  { [Symbol.for("skip-override")]: true, [Symbol.for("plugin-meta")]: { name: "zigjson", fastify: "5.x" } },
);

/** Child scopes inherit this property, so a route gets the options of the nearest registration. */
const OPTIONS = Symbol("zigjson.options");
type Scope = FastifyInstance & { [OPTIONS]?: ParseOptions };

/** Records, for each prepared route, whether any of its response schemas is a type. */
const writesTypes = /* @__PURE__ */ new WeakMap<RouteContext, boolean>();

/** Prepares each route at its first request, since `onRoute` misses routes added before the plugin has loaded. */
function serveRoutes(fastify: Scope): void {
  const routeOf = routeFinder();
  fastify.addHook("preParsing", (request, reply, _payload, done) => {
    const route = routeOf(request);
    let isWritten = writesTypes.get(route);
    if (isWritten === undefined) {
      const { body, response } = route.schema ?? {};
      const scope: Scope = request.server;
      if (isType(body)) takeOverBody(route, body, scope, scope[OPTIONS] as ParseOptions);
      isWritten = hasTypes({ response });
      writesTypes.set(route, isWritten);
    }
    if (isWritten) serializeRawPayloads(reply);
    done();
  });
}

/** Types go to our compilers, and every other schema to the compiler that it would have had. */
function compileTypes(fastify: FastifyInstance, options: ParseOptions): void {
  const documentation = Documentation.of(fastify);
  const validating =
    (other: Compiler): Compiler =>
    (route) => {
      const { schema, httpPart, contentType } = route;
      if (!isType(schema)) return other(route);
      if (contentType !== undefined) throw new TypeError("Give the type as schema.body itself, and not under content");
      documentation?.addType(schema, httpPart ?? "body", options);
      return validatorFor(schema, httpPart, options);
    };
  const serializing =
    (other: Compiler): Compiler =>
    (route) => {
      if (!isType(route.schema)) return other(route);
      documentation?.addType(route.schema, "response", options);
      return serializerFor(route.schema, options);
    };

  const { validatorCompiler, serializerCompiler } = fastify;
  const { buildValidator, buildSerializer } = compilerBuildersOf(fastify);
  const compilersFactory = {
    buildValidator: (schemas: unknown, settings: unknown) => validating(buildValidator(schemas, settings)),
    buildSerializer: (schemas: unknown, settings: unknown) => serializing(buildSerializer(schemas, settings)),
  };
  // With `setValidatorCompiler` alone, Fastify would stop ignoring the case of header names in a JSON Schema.
  fastify.setSchemaController({ compilersFactory } as never);
  if (validatorCompiler) fastify.setValidatorCompiler(validating(validatorCompiler as Compiler) as never);
  if (serializerCompiler) fastify.setSerializerCompiler(serializing(serializerCompiler as Compiler) as never);
}
