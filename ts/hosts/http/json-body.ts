import type { ParseOptions } from "../../definitions/options.ts";
import type { Presence, Type } from "../../definitions/type.ts";
import { headOf, type NodeMessage, readNodeBody } from "./node-body.ts";
import { isSendersFault, PROBLEM_MEDIA_TYPE, problemDetails } from "./problem.ts";
import { type Body, REQUEST_LIMIT, readerOf } from "./reader.ts";

type NodeResponse = {
  statusCode: number;
  readonly headersSent: boolean;
  setHeader(name: string, value: string): unknown;
  end(text: string): unknown;
};

/** Express infers the type of `req.body` from the last signature. Connect's requests have no `body` beforehand. */
type Middleware<T> = {
  (request: NodeMessage, response: NodeResponse, next: (error?: unknown) => void): void;
  (request: NodeMessage & { body: T }, response: NodeResponse, next: (error?: unknown) => void): void;
};

/**
 * Middleware for Express and Connect, which sets `req.body` or answers with the problem. It reads as `parseBody` does.
 *
 * @example
 * app.post("/users", jsonBody(Signup, { allErrors: true }), (req, res) => res.send(req.body.email));
 */
export function jsonBody<T, P extends Presence = Presence>(
  type: Type<T, P>,
  options?: ParseOptions,
): Middleware<Body<T, P>> {
  const reader = readerOf(type, options, REQUEST_LIMIT);
  return (request: NodeMessage & { body?: unknown; _body?: boolean }, response, next) => {
    // The body parsers of Express 4 skip a request that has this flag.
    request._body = true;
    readNodeBody(request, headOf(request), reader).then(
      (value) => {
        request.body = value;
        next();
      },
      (error) => {
        if (!isSendersFault(error) || response.headersSent) return next(error);
        const problem = problemDetails(error);
        response.statusCode = problem.status;
        response.setHeader("content-type", PROBLEM_MEDIA_TYPE);
        response.end(JSON.stringify(problem));
      },
    );
  };
}
