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
  /** Swagger holds these very objects, and reads their `schema` when it is first asked for the document. */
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
    // Under another name than `swagger`, nothing tells when the document is made, or in which version.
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
        // An app's own `transform` may still pass it to `toJsonSchema`.
        const hidden = { [DEFINITION]: { value: definitionOf(type) }, "~standard": { value: type["~standard"] } };
        return Object.defineProperties(published.schema, hidden);
      });
      // Swagger reads the query first, and publishes nothing of it but its properties.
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

/** Only a transform is shown the document, so one is lent to the routes. It throws, lest Swagger keep a document. */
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

/** Swagger makes a component of each schema with an `$id` that lies deeper than this keyword's own members. */
function carrying(schema: Keywords, components: Keywords[]): Keywords {
  if (components.length === 0) return schema;
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(schema));
  return Object.assign(copy, { definitions: { ...(schema.definitions as Keywords), zigjson: { allOf: components } } });
}

/**
 * Makes a type look like its schema, until the result is called. This is for a route that Swagger has seen and `onRoute`
 * has not shown us, because it was added before the plugin had loaded.
 */
function disguise(type: Type, schema: Keywords): () => void {
  if (!Object.isExtensible(type)) return () => {};
  Object.defineProperty(Object.assign(type, schema), DEFINITION, { enumerable: false });
  return () => {
    for (const keyword of Object.keys(schema)) Reflect.deleteProperty(type, keyword);
    Object.defineProperty(type, DEFINITION, { enumerable: true });
  };
}
