// The validation functions that Fastify calls for the parts of a request, and hands out for `request.validateInput`.

import type { FastifyReply, FastifyRequest, FastifySchemaValidationError } from "fastify";
import type { JsonError, ShownIssue } from "../../../base/errors/json-error.ts";
import { safeDecode } from "../../../decode/calls.ts";
import type { ParseOptions } from "../../../definitions/options.ts";
import type { Type } from "../../../definitions/type.ts";
import { pointerTo } from "../problem.ts";

/** As in ajv, a failure returns `false` and sets `errors`. A returned `value` replaces that part of the request. */
interface Validator {
  (input: unknown): boolean | { value: unknown };
  errors?: FastifySchemaValidationError[] | null;
}

/** Requests whose bodies were checked as they were read. Fastify shows a validator only the value, not the request. */
const awaitingValidation: FastifyRequest[] = [];
const attachedErrors = /* @__PURE__ */ new WeakMap<FastifyRequest, JsonError>();
const bodyValidators = /* @__PURE__ */ new WeakSet<object>();

export function validatorFor(type: Type, part: string | null | undefined, options: ParseOptions): Validator {
  return part === "body" || part == null ? bodyValidator(type, options) : textValidator(type, part, options);
}

/** Validates the parameters, the query or the headers, which Fastify has already split into strings. */
function textValidator(type: Type, part: string, options: ParseOptions): Validator {
  // Header names are case-insensitive, and every request has headers that its route does not declare.
  const ofHeaders = part === "headers" && { ignoreKeyCase: true, ignoreUnknownFields: true };
  // The plugin's aliases name the fields of bodies, and an alias for a field that a type lacks is an error.
  const decoding = { ...options, ...ofHeaders, fieldAliases: undefined, coerce: true };
  const validate: Validator = (input) => {
    // The router's objects have prototypes of their own, which `decode` would refuse.
    const plain = typeof input === "object" && input !== null && !Array.isArray(input) ? { ...input } : input;
    const { value, error } = safeDecode(type, plain, decoding);
    return verdict(validate, error) && { value };
  };
  return validate;
}

function bodyValidator(type: Type, options: ParseOptions): Validator {
  const validate: Validator = (input) => {
    // Fastify passes an absent body as null.
    const request = awaitingValidation.findLast(({ body }) => Object.is(body ?? null, input));
    if (request === undefined) return verdict(validate, safeDecode(type, input, options).error);
    forget(request);
    return verdict(validate, attachedErrors.get(request));
  };
  bodyValidators.add(validate);
  return validate;
}

/** Runs as the last `preValidation` hook of a route with a typed body, so that the body is not checked twice. */
export function announceCheckedBody(request: FastifyRequest, reply: FastifyReply, done: () => void): void {
  awaitingValidation.push(request);
  done();
  if (!awaitingValidation.includes(request)) return;
  // The body's validator has not run: the parameters failed, or have an async validator. The socket may be closed.
  if (request.raw.socket?.destroyed) setTimeout(forget, 0, request);
  else reply.raw.once("close", () => forget(request));
}

function forget(request: FastifyRequest): void {
  if (awaitingValidation.at(-1) === request) awaitingValidation.pop();
  else if (awaitingValidation.includes(request)) awaitingValidation.splice(awaitingValidation.indexOf(request), 1);
}

/** Saves `error` for the body's validator to report. Returns `false` if that validator is not one of ours. */
export function attachError(request: FastifyRequest, error: JsonError): boolean {
  if (!bodyValidators.has(request.getValidationFunction("body") as object)) return false;
  attachedErrors.set(request, error);
  return true;
}

function verdict(validate: Validator, error: JsonError | undefined): boolean {
  validate.errors = error === undefined ? null : error.issues.map(inAjvForm);
  return error === undefined;
}

/** Converts an issue to ajv's form, which Fastify's error formatters and handlers expect. */
function inAjvForm({ code, path, message }: ShownIssue): FastifySchemaValidationError {
  const error = { instancePath: pointerTo(path), schemaPath: "#", message };
  if (code === "MissingField") return { ...error, keyword: "required", params: { missingProperty: path.at(-1) } };
  return { ...error, keyword: code, params: {} };
}
