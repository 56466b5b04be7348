// Finds the JSON bodies of the operations in an OpenAPI or Swagger document.

import { isObject } from "../../../base/errors/describe.ts";
import type { Keywords } from "../reading/assertions.ts";
import { type Location, pointerTo, refusal, type Step } from "../reading/location.ts";
import type { Direction } from "../reading/options.ts";
import type { Resources } from "../reading/resources.ts";

export interface Body {
  /** The `operationId`, or else the method and the path. */
  readonly operation: string;
  /** Distinguishes this body from the operation's others: `Request`, `Response` or `Response 404`. */
  readonly role: string;
  readonly direction: Direction;
  /** The schema of each JSON media type, the plainest type first. `reference` is missing if any JSON is allowed. */
  readonly schemas: readonly { readonly mediaType: string; readonly reference: string | undefined }[];
  /** The name of the component, if the operation refers to a shared request body or response. */
  readonly sharedName: string | undefined;
}

/** An object in the document that is not a schema, such as a path item or a response. */
interface Part {
  readonly value: Keywords;
  readonly reference: string;
  /** The location against which this part's references are resolved. */
  readonly base: Location;
  /** The last word of the reference that led here. */
  readonly name?: string | undefined;
}

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

/** The media types that carry JSON, the plainest first. Some frameworks write the last one for all their responses. */
const JSON_MEDIA = [/^application\/json\s*(;|$)/i, /[/+]json\s*(;|$)/i, /^\*\/\*$/];

function rankOf(mediaType: string): number {
  return JSON_MEDIA.findIndex((pattern) => pattern.test(mediaType));
}

/** The keys of `paths`, `responses` or a callback, without the extensions that those may hold. */
function keysOf(part: Part | undefined): string[] {
  return Object.keys(part?.value ?? {}).filter((key) => !key.startsWith("x-"));
}

export class Operations {
  readonly #resources: Resources;
  readonly #document: Part;
  /** The operations whose callbacks are being listed, since a callback may lead back to its operation. */
  readonly #open = new Set<Keywords>();

  constructor(resources: Resources) {
    this.#resources = resources;
    this.#document = { value: resources.root.schema as Keywords, reference: "#", base: resources.root };
  }

  bodies(): Body[] {
    const [paths, webhooks] = ["paths", "webhooks"].map((key) => this.#member(this.#document, key));
    return [...this.#ofPaths(paths, false), ...this.#ofPaths(webhooks, true)];
  }

  /** Returns the object at `step`, after following any `$ref`. */
  #member(holder: Part | undefined, step: Step): Part | undefined {
    const value = holder?.value[step];
    if (holder === undefined || typeof value !== "object" || value === null) return undefined;
    let part: Part = { value: value as Keywords, reference: below(holder, step), base: holder.base };
    const followed = new Set<Keywords>();
    while (typeof part.value.$ref === "string") {
      if (followed.has(part.value)) throw refusal(part.base, "the reference leads back to itself: remove that $ref");
      followed.add(part.value);
      const { location, fragment, name } = this.#resources.resolve(part.value.$ref, part.base);
      if (!isObject(location.schema)) throw refusal(location, "a reference to this must lead to an object");
      part = {
        value: location.schema,
        reference: `${location.resource.uri}#${escaped(fragment)}`,
        base: location,
        name,
      };
    }
    return part;
  }

  #members(holder: Part | undefined, keys = Object.keys(holder?.value ?? {})): (readonly [string, Part])[] {
    return keys.flatMap((key) => {
      const member = this.#member(holder, key);
      return member === undefined ? [] : [[key, member] as const];
    });
  }

  /** `isOutgoing` says that the API sends the request, as it does for a webhook or a callback. */
  #ofPaths(paths: Part | undefined, isOutgoing: boolean): Body[] {
    return this.#members(paths, keysOf(paths)).flatMap(([path, item]) =>
      [...this.#members(item, METHODS), ...this.#members(this.#member(item, "additionalOperations"))].flatMap(
        ([method, operation]) => this.#ofOperation(operation, item, `${method} ${path}`, isOutgoing),
      ),
    );
  }

  #ofOperation(part: Part, item: Part, route: string, isOutgoing: boolean): Body[] {
    if (this.#open.has(part.value)) return [];
    const operation = typeof part.value.operationId === "string" ? part.value.operationId : route;
    const bodyOf = (message: Part, isRequest: boolean) => ({
      operation,
      // Whatever the API sends includes its `readOnly` keys, so a webhook's request has the direction of a response.
      direction: isRequest === isOutgoing ? ("response" as const) : ("request" as const),
      schemas: this.#schemasOf(message, part, isRequest ? "consumes" : "produces"),
      sharedName: message.name,
    });
    const request = this.#member(part, "requestBody") ?? this.#bodyParameter(part) ?? this.#bodyParameter(item);
    const table = this.#member(part, "responses");
    const responses = this.#members(table, keysOf(table))
      .map(([status, response]) => ({ status, ...bodyOf(response, false) }))
      .filter(({ schemas }) => schemas.length > 0);
    const success = responses.find(({ status }) => status.startsWith("2"));
    this.#open.add(part.value);
    const callbacks = this.#members(this.#member(part, "callbacks"));
    const called = callbacks.flatMap(([, paths]) => this.#ofPaths(paths, !isOutgoing));
    this.#open.delete(part.value);
    return [
      ...(request === undefined ? [] : [{ ...bodyOf(request, true), role: "Request" }]),
      ...responses.map((one) => ({ ...one, role: one === success ? "Response" : `Response ${one.status}` })),
      ...called,
    ];
  }

  /** Swagger 2 has the request's body among the parameters. */
  #bodyParameter(holder: Part): Part | undefined {
    return this.#members(this.#member(holder, "parameters")).find(([, { value }]) => value.in === "body")?.[1];
  }

  #schemasOf(message: Part, operation: Part, listName: "consumes" | "produces"): Body["schemas"] {
    const { schema } = message.value;
    if (schema !== undefined) {
      // Swagger 2 has one schema for all media types, which it lists in `consumes` or `produces`.
      const listed = operation.value[listName] ?? this.#document.value[listName];
      const isJson = !Array.isArray(listed) || listed.length === 0 || listed.some((type) => rankOf(`${type}`) >= 0);
      return isJson && !isFile(schema) ? [{ mediaType: "application/json", reference: below(message, "schema") }] : [];
    }
    const media = this.#members(this.#member(message, "content")).filter(([mediaType, { value }]) =>
      mediaType === "*/*" ? value.schema !== undefined && !isFile(value.schema) : rankOf(mediaType) >= 0,
    );
    return media
      .sort(([a], [b]) => rankOf(a) - rankOf(b))
      .map(([mediaType, one]) => ({
        mediaType,
        reference: one.value.schema === undefined ? undefined : below(one, "schema"),
      }));
  }
}

function isFile(schema: unknown): boolean {
  return isObject(schema) && (schema.type === "file" || schema.format === "binary");
}

function escaped(pointer: string): string {
  return pointer.replace(/[%#]/g, encodeURIComponent);
}

function below({ reference }: Part, step: Step): string {
  return reference + escaped(pointerTo([step]).slice(1));
}
