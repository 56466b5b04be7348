// The entry `zigjson/http`: bodies in, and problems out. It imports no framework and nothing of Node's.

export { fastifyZigjson } from "../hosts/http/fastify/plugin.ts";
export { jsonBody } from "../hosts/http/json-body.ts";
export { parseBody } from "../hosts/http/parse-body.ts";
export { problemDetails } from "../hosts/http/problem.ts";
