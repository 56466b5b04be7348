import { isObject } from "../../../base/errors/describe.ts";
import { invalidOption } from "../../../base/option-checks.ts";
import type { JsonSchema } from "./node.ts";

/**
 * How to read a JSON Schema.
 *
 * @example
 * fromJsonSchema({ $ref: "https://example.com/user" }, { remotes: { "https://example.com/user": user } });
 */
export interface JsonSchemaOptions {
  /** The documents that a `$ref` may name, by URL. Nothing is ever fetched. */
  readonly remotes?: Readonly<Record<string, JsonSchema>> | ReadonlyMap<string, JsonSchema> | undefined;
  /** The draft of a document without `$schema`. Default: `"2020-12"`. */
  readonly draft?: "2020-12" | "7" | undefined;
  /** Enforces the standard's values of `format`, such as `email` and `date-time`. Default: `false`. */
  readonly formats?: boolean | undefined;
  /** Takes `readOnly` keys out of a request, or `writeOnly` keys out of a response: none is required, read or written. */
  readonly direction?: "request" | "response" | undefined;
}

export type Direction = NonNullable<JsonSchemaOptions["direction"]>;

export const SCHEMA_OPTIONS = ["remotes", "draft", "formats", "direction"];

export function checkSchemaOptions(options: JsonSchemaOptions): void {
  const { remotes = {}, draft = "2020-12", formats = false, direction = "request" } = options;
  if (direction !== "request" && direction !== "response") throw invalidOption("direction", '"request" or "response"');
  if (draft !== "2020-12" && draft !== "7") throw invalidOption("draft", '"2020-12" or "7"');
  if (!isObject(remotes)) throw invalidOption("remotes", "an object from URL to schema");
  if (typeof formats !== "boolean") throw invalidOption("formats", "true or false");
}
