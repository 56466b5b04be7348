// Holds every use of Fastify's private state. The public API can only replace a parser or a compiler for a whole
// scope, and gives no access to the replaced one, which routes without a type still need.

import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  FastifySchema,
  preParsingHookHandler,
  preValidationHookHandler,
} from "fastify";

/** What Fastify keeps for each route. */
export interface RouteContext {
  readonly schema: FastifySchema | undefined;
  readonly attachValidation: boolean;
  /** `limit` is the route's own `bodyLimit`. */
  readonly _parserOptions: { limit: number | null };
  /** This list is never `null` here, since the plugin adds a hook of its own. */
  readonly preParsing: preParsingHookHandler[];
  preValidation: preValidationHookHandler[] | null;
  contentTypeParser: {
    run(
      contentType: string,
      proceed: (request: FastifyRequest, reply: FastifyReply) => void,
      request: FastifyRequest,
      reply: FastifyReply,
    ): void;
  };
}

export type Compiler = (route: { schema: unknown; httpPart?: string; contentType?: string }) => unknown;
export type CompilerBuilder = (sharedSchemas: unknown, options: unknown) => Compiler;

interface CompilerBuilders {
  readonly buildValidator: CompilerBuilder;
  readonly buildSerializer: CompilerBuilder;
}

interface SchemaController {
  readonly opts: { readonly compilersFactory: Partial<CompilerBuilders> };
  getValidatorBuilder(): CompilerBuilder;
  getSerializerBuilder(): CompilerBuilder;
}

function symbolOf(holder: object, description: string): symbol {
  const symbol = Object.getOwnPropertySymbols(holder).find((each) => each.description === description);
  if (symbol === undefined) throw new Error(`fastifyZigjson does not support a Fastify without ${description}`);
  return symbol;
}

/** Each copy of Fastify has symbols of its own, so each app needs a finder. */
export function routeFinder(): (request: FastifyRequest) => RouteContext {
  let symbol: symbol | undefined;
  return (request) => {
    symbol ??= symbolOf(request, "fastify.context");
    return (request as unknown as Record<symbol, RouteContext>)[symbol];
  };
}

/** Returns the functions with which a new scope would build its compilers. */
export function compilerBuildersOf(fastify: FastifyInstance): CompilerBuilders {
  const controller: SchemaController = Reflect.get(fastify, symbolOf(fastify, "fastify.schemaController"));
  const { buildValidator, buildSerializer } = controller.opts.compilersFactory;
  return {
    buildValidator: buildValidator ?? controller.getValidatorBuilder(),
    buildSerializer: buildSerializer ?? controller.getSerializerBuilder(),
  };
}
