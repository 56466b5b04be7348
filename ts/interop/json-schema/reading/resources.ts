// Finds what a `$ref` names: `$id`, anchors and JSON Pointers, in the document and in `remotes`.

import { isObject } from "../../../base/errors/describe.ts";
import { quote } from "../../../base/errors/printable.ts";
import { SCHEMA_KEYWORDS, SCHEMA_LIST_KEYWORDS, SCHEMA_MAP_KEYWORDS, unsupported } from "./node.ts";

/** Draft 6 is read as 7, which only added to it. */
export type Draft = 4 | 7 | 2019 | 2020;

const DRAFTS = new Map<string, Draft>([
  ["json-schema.org/draft-04/schema", 4],
  ["json-schema.org/draft-06/schema", 7],
  ["json-schema.org/draft-07/schema", 7],
  ["json-schema.org/draft/2019-09/schema", 2019],
  ["json-schema.org/draft/2020-12/schema", 2020],
  ["json-schema.org/schema", 2020],
  ["spec.openapis.org/oas/3.1/dialect/base", 2020],
]);

/** A schema with an address of its own, and all below it that has none. */
export interface Resource {
  readonly uri: string;
  readonly root: unknown;
  /** The text of `$schema`, where it names no draft that is known. */
  readonly draft: Draft | string;
  readonly anchors: Map<string, Location>;
  readonly dynamicAnchors: Map<string, Location>;
}

export interface Location {
  readonly schema: unknown;
  readonly resource: Resource;
  /** From the top of the document, for messages. */
  readonly path: readonly (string | number)[];
}

/** Stands for the address of a document that has no `$id`. */
const HOME = "schema:///";
const MAX_SCHEMA_DEPTH = 512;

const HOLDS_SCHEMAS: readonly string[] = [...SCHEMA_KEYWORDS, ...SCHEMA_LIST_KEYWORDS, "additionalItems"];
const HOLDS_NAMED_SCHEMAS: readonly string[] = [...SCHEMA_MAP_KEYWORDS, "$defs", "definitions", "dependencies"];

function split(reference: string, base: string, path?: Location["path"]): { uri: string; fragment: string } {
  const [address, ...rest] = reference.split("#");
  try {
    return { uri: address === "" ? base : new URL(address, base).href, fragment: decodeURIComponent(rest.join("#")) };
  } catch {
    throw unsupported(`${quote(reference)} is not a valid URI reference`, path);
  }
}

export class Resources {
  readonly root: Location;
  readonly #byUri = new Map<string, Location>();
  readonly #byRoot = new Map<unknown, Resource>();
  readonly #unread = new Map<string, unknown>();

  constructor(schema: unknown, remotes: Iterable<readonly [string, unknown]>, draft: Draft) {
    for (const [address, remote] of remotes) this.#unread.set(split(address, HOME).uri, remote);
    this.root = this.#addDocument(HOME, schema, draft);
  }

  /** The location of `schema`, which stands at `steps` below `parent`. */
  below(parent: Location, schema: unknown, ...steps: (string | number)[]): Location {
    if (parent.path.length > MAX_SCHEMA_DEPTH) throw unsupported("the schema is nested too deeply", parent.path);
    return { schema, resource: this.#byRoot.get(schema) ?? parent.resource, path: [...parent.path, ...steps] };
  }

  resolve(reference: string, from: Location): { readonly target: Location; readonly fragment: string } {
    const { uri, fragment } = split(reference, from.resource.uri, from.path);
    const top = this.#find(uri, from.resource.draft);
    if (top === undefined) {
      throw unsupported(
        `${quote(reference)} is in another document: pass that in remotes, as nothing is fetched`,
        from.path,
      );
    }
    const target = /^(\/|$)/.test(fragment) ? this.#follow(top, fragment) : top.resource.anchors.get(fragment);
    if (target === undefined) throw unsupported(`the reference ${quote(reference)} leads nowhere`, from.path);
    return { target, fragment };
  }

  #follow(top: Location, pointer: string): Location | undefined {
    let location = top;
    for (const escaped of pointer.split("/").slice(1)) {
      const key = escaped.replaceAll("~1", "/").replaceAll("~0", "~");
      const { schema } = location;
      if (typeof schema !== "object" || schema === null || !Object.hasOwn(schema, key)) return undefined;
      location = this.below(location, (schema as Record<string, unknown>)[key], key);
    }
    return location;
  }

  #find(uri: string, draft: Resource["draft"]): Location | undefined {
    // A remote may hold the address as an `$id`, so failing one under that very address, all are read.
    for (const address of this.#unread.has(uri) ? [uri] : this.#unread.keys()) {
      if (this.#byUri.has(uri)) break;
      this.#addDocument(address, this.#unread.get(address), draft);
      this.#unread.delete(address);
    }
    return this.#byUri.get(uri);
  }

  #addDocument(uri: string, schema: unknown, draft: Resource["draft"]): Location {
    const resource = newResource(uri, schema, draftOf(schema, draft));
    const top = this.#index({ schema, resource, path: [] }, new Set());
    if (!this.#byUri.has(uri)) this.#byUri.set(uri, top);
    return top;
  }

  #index(found: Location, seen: Set<unknown>): Location {
    const { schema } = found;
    if (!isObject(schema) || seen.has(schema)) return found;
    seen.add(schema);
    const location = this.#register(found, schema);
    for (const [keyword, value] of Object.entries(schema)) {
      const holdsSchemas = HOLDS_SCHEMAS.includes(keyword);
      if (holdsSchemas ? Array.isArray(value) : HOLDS_NAMED_SCHEMAS.includes(keyword) && isObject(value)) {
        for (const [key, child] of Object.entries(value as object)) {
          this.#index(this.below(location, child, keyword, key), seen);
        }
      } else if (holdsSchemas) this.#index(this.below(location, value, keyword), seen);
    }
    return location;
  }

  #register(found: Location, schema: Record<string, unknown>): Location {
    let location = found;
    const draft = draftOf(schema, found.resource.draft);
    const isOld = draft === 4 || draft === 7;
    const id = isOld && "$ref" in schema ? undefined : schema[draft === 4 ? "id" : "$id"];
    if (typeof id === "string") {
      const { uri, fragment } = split(id, found.resource.uri, found.path);
      if (uri !== found.resource.uri || schema === found.resource.root) {
        location = { ...found, resource: newResource(uri, schema, draft) };
        this.#byRoot.set(schema, location.resource);
        if (!this.#byUri.has(uri)) this.#byUri.set(uri, location);
      }
      if (fragment !== "") location.resource.anchors.set(fragment, location);
    }
    const { $anchor, $dynamicAnchor } = schema;
    if (typeof $anchor === "string") location.resource.anchors.set($anchor, location);
    if (typeof $dynamicAnchor === "string") {
      location.resource.anchors.set($dynamicAnchor, location);
      location.resource.dynamicAnchors.set($dynamicAnchor, location);
    }
    return location;
  }
}

function newResource(uri: string, root: unknown, draft: Resource["draft"]): Resource {
  return { uri, root, draft, anchors: new Map(), dynamicAnchors: new Map() };
}

function draftOf(schema: unknown, inherited: Resource["draft"]): Resource["draft"] {
  if (!isObject(schema) || typeof schema.$schema !== "string") return inherited;
  return DRAFTS.get(schema.$schema.replace(/^https?:\/\/|#$/g, "")) ?? schema.$schema;
}
