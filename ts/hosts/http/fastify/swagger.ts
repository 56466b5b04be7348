// Shows @fastify/swagger the JSON Schemas of a route's types. Swagger's own `swaggerTransform` would do that too, but it
// turns off the app's `transform` for the route.

import type { FastifyInstance, FastifySchema, RouteOptions } from "fastify";
import { DEFINITION, definitionOf } from "../../../definitions/definition-of.ts";
import type { ParseOptions } from "../../../definitions/options.ts";
import type { Keywords } from "../../../definitions/standard.ts";
import type { Type } from "../../../definitions/type.ts";
import { mapTypes } from "./schemas.ts";
import { type Published, publish, type Version } from "./swagger-schemas.ts";

type Swagger = (options?: unknown) => unknown;

const documentations = /* @__PURE__ */ new WeakMap<FastifyInstance, Documentation>();

/** The typed routes in the document of one registration of Swagger. */
export class Documentation {
  readonly #scope: FastifyInstance;
  /** Swagger holds the same route objects, and reads their `schema` when the document is first requested. */
  readonly #routes = new Map<RouteOptions, ParseOptions>();
  /** Every type that has been compiled, and its schema once the document has been asked for. */
  readonly #types = new Map<Type, { readonly part: string; readonly options: ParseOptions; published?: Published }>();
  readonly #ids = new Map<string, string>();
  #version: Version;

  /** Gives `undefined` unless Swagger has loaded in this scope or around it. */
  static of(fastify: FastifyInstance): Documentation | undefined {
    if (!fastify.hasPlugin("@fastify/swagger")) return undefined;
    let owner = fastify;
    while ("swagger" in owner && !Object.hasOwn(owner, "swagger")) owner = Object.getPrototypeOf(owner);
    return documentations.get(owner) ?? new Documentation(owner);
  }

  private constructor(scope: FastifyInstance & { swagger?: unknown }) {
    this.#scope = scope;
    documentations.set(scope, this);
    const swagger = scope.swagger as Swagger | undefined;
    // If Swagger's decorator was renamed, we cannot tell when the document is made, or in which version.
    if (typeof swagger !== "function") scope.addHook("onReady", async () => this.#replaceSchemas());
    else Object.assign(scope, { swagger: (options?: unknown) => this.#generate(swagger, options) });
  }

  addRoute(route: RouteOptions, options: ParseOptions): void {
    this.#routes.set(route, options);
  }

  addType(type: Type, part: string, options: ParseOptions): void {
    if (!this.#types.has(type) || part === "body") this.#types.set(type, { part, options });
  }

  #generate(swagger: Swagger, options: unknown): unknown {
    if (this.#routes.size > 0) this.#version = versionOf(swagger, [...this.#routes.keys()]);
    this.#replaceSchemas();
    const restorers = [...this.#types].map(([type, use]) => {
      use.published ??= this.#publish(type, use.part, use.options);
      return disguise(type, carrying(use.published.schema, use.published.components));
    });
    try {
      return swagger(options);
    } finally {
      for (const restore of restorers) restore();
    }
  }

  #replaceSchemas(): void {
    for (const [route, options] of this.#routes) {
      const components: Keywords[] = [];
      const schema = mapTypes(route.schema as FastifySchema, (type, part) => {
        const published = this.#publish(type, part, options);
        components.push(...published.components);
        // An app's own `transform` may still pass the published schema to `toJsonSchema`, as if it were the type.
        const hidden = { [DEFINITION]: { value: definitionOf(type) }, "~standard": { value: type["~standard"] } };
        return Object.defineProperties(published.schema, hidden);
      });
      // The components travel in the query's schema: Swagger reads it first, and publishes only its properties.
      const query = (schema.querystring ?? { properties: {} }) as Keywords;
      route.schema = components.length === 0 ? schema : { ...schema, querystring: carrying(query, components) };
    }
    this.#routes.clear();
  }

  #publish(type: Type, part: string, options: ParseOptions): Published {
    try {
      return publish(type, part, this.#version, options, this.#ids);
    } catch (error) {
      this.#scope.log.warn(
        { err: error },
        "A type has no schema in this version of OpenAPI, and is shown as any value",
      );
      return { schema: part === "body" || part === "response" ? {} : { properties: {} }, components: [] };
    }
  }
}

/** Only a transform sees the version, so the routes get one for a moment. It throws, so Swagger caches nothing. */
function versionOf(swagger: Swagger, routes: readonly RouteOptions[]): Version {
  const configs = routes.map((route) => route.config);
  const stop = new Error("The version is known");
  let version: Version;
  const swaggerTransform = ({ openapiObject }: { openapiObject?: { openapi: string } }): never => {
    version = openapiObject?.openapi ?? "2.0";
    throw stop;
  };
  for (const route of routes) route.config = { swaggerTransform } as never;
  try {
    swagger();
  } catch (error) {
    if (error !== stop) throw error;
  } finally {
    for (const [index, route] of routes.entries()) route.config = configs[index] as never;
  }
  return version;
}

/** Nests `components` in `definitions`, deep enough that Swagger turns each `$id` there into a component. */
function carrying(schema: Keywords, components: Keywords[]): Keywords {
  if (components.length === 0) return schema;
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(schema));
  return Object.assign(copy, { definitions: { ...(schema.definitions as Keywords), zigjson: { allOf: components } } });
}

/**
 * Makes a type look like its JSON Schema, until the returned function is called. This serves routes that were
 * added before the plugin had loaded, which Swagger has seen and our `onRoute` hook has not.
 */
function disguise(type: Type, schema: Keywords): () => void {
  if (!Object.isExtensible(type)) return () => {};
  Object.defineProperty(Object.assign(type, schema), DEFINITION, { enumerable: false });
  return () => {
    for (const keyword of Object.keys(schema)) Reflect.deleteProperty(type, keyword);
    Object.defineProperty(type, DEFINITION, { enumerable: true });
  };
}
