// Finds what a `$ref` names: `$id`, anchors and JSON Pointers, in the document and in `remotes`. A pointer is simply
// followed. Whole documents are searched only once a reference needs it, so their unused parts cost nothing.

import { isObject } from "../../../base/errors/describe.ts";
import { quote } from "../../../base/errors/printable.ts";
import { cached } from "../graph.ts";
import { type Draft, type Location, Resource, refusal, type Step, type Target } from "./location.ts";
import { bareAddress, metaSchemaAt } from "./meta-schemas.ts";
import { SCHEMA_KEYWORDS, SCHEMA_LIST_KEYWORDS, SCHEMA_MAP_KEYWORDS } from "./node.ts";

const DRAFTS = new Map<string, Draft>([
  ["json-schema.org/draft-04/schema", 4],
  ["json-schema.org/draft-06/schema", 6],
  ["json-schema.org/draft-07/schema", 7],
  ["json-schema.org/draft/2019-09/schema", 2019],
  ["json-schema.org/draft/2020-12/schema", 2020],
  ["json-schema.org/schema", 2020],
]);

/** OpenAPI's dialects add only annotations to draft 2020-12. Each has several addresses, by date. */
const OPENAPI_DIALECT = /^spec\.openapis\.org\/oas\/3\.\d+\/dialect\//;

/** Stands for the address of a document that has no `$id`. */
const HOME = "schema:///";
const MAX_SCHEMA_DEPTH = 512;

const HOLDS_SCHEMAS = new Set([...SCHEMA_KEYWORDS, ...SCHEMA_LIST_KEYWORDS, "additionalItems", "components"]);
const HOLDS_NAMED_SCHEMAS = new Set([...SCHEMA_MAP_KEYWORDS, "$defs", "definitions", "dependencies", "schemas"]);

/** Returns the decoded fragment of a reference, or the raw fragment if its percent-encoding is invalid. */
function fragmentOf(reference: string): string {
  const fragment = reference.includes("#") ? reference.slice(reference.indexOf("#") + 1) : "";
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

function addressOf(reference: string, base: string): string {
  const [address] = reference.split("#", 1);
  try {
    return address === "" ? base : new URL(address, base).href;
  } catch {
    // Resolution fails for a relative address under a URN, for example. The same text can still refer to it.
    return address;
  }
}

export class Resources {
  readonly root: Location;
  readonly #byUri = new Map<string, Location>();
  readonly #unread = new Map<string, unknown>();
  readonly #unsearched: Location[] = [];
  readonly #searched = new Set<unknown>();
  /** Maps each resource to the resources nested in it, keyed by their schema. */
  readonly #inner = new Map<Resource, Map<unknown, Resource>>();
  #knowsAnchors = false;

  constructor(schema: unknown, remotes: Iterable<readonly [string, unknown]>, draft: Draft) {
    for (const [address, remote] of remotes) this.#unread.set(addressOf(address, HOME), remote);
    this.root = this.#addDocument(HOME, schema, draft);
  }

  below(parent: Location, step: Step, schema: unknown): Location {
    if (parent.depth > MAX_SCHEMA_DEPTH) throw refusal(parent, "the schema is nested too deeply: use $ref");
    const { resource } = parent;
    const own = draftOf(schema, parent.draft);
    // `$schema` counts only at the top of a resource, and in the schemas of an OpenAPI document that has dialects.
    const draft = own !== parent.draft && hasDialects(resource.top.schema) ? own : parent.draft;
    const location = { schema, resource, draft, parent, step, depth: parent.depth + 1 };
    const id = idOf(schema, own);
    if (id === undefined || id[0] === "#") return location;
    const uri = addressOf(id, resource.uri);
    if (uri === resource.uri) return location;
    const inner = cached(this.#inner, resource, () => new Map<unknown, Resource>());
    return cached(inner, schema, () => this.#addResource(uri, { ...location, draft: own })).top;
  }

  resolve(reference: string, from: Location): Target {
    return cached(from.resource.targets, reference, () => {
      const [uri, fragment] = [addressOf(reference, from.resource.uri), fragmentOf(reference)];
      const top = uri === from.resource.uri ? from.resource.top : this.#find(uri, from.draft);
      if (top === undefined) {
        const address = uri.replace(HOME, "");
        throw refusal(
          from,
          `the reference leads to another document, ${address}: pass that in remotes, as nothing is fetched`,
        );
      }
      const location = /^(\/|$)/.test(fragment) ? this.#follow(top, fragment) : this.#anchor(top, fragment);
      if (location === undefined) {
        throw refusal(from, `the reference ${quote(reference)} leads nowhere: correct it, or add what it names`);
      }
      const name = (fragment || reference.replace(/(\.\w+)*#?$/, "")).split("/").at(-1) || undefined;
      return { location, fragment, name };
    });
  }

  /** Makes every resource, present and future, collect its anchors. Returns `true` the first time only. */
  learnAnchors(): boolean {
    if (this.#knowsAnchors) return false;
    this.#knowsAnchors = true;
    for (const top of this.#unsearched.splice(0)) this.#search(top);
    return true;
  }

  #anchor(top: Location, name: string): Location | undefined {
    for (const document of this.#unsearched.splice(0)) this.#search(document);
    return top.resource.anchors.get(name);
  }

  #follow(top: Location, pointer: string): Location | undefined {
    let location = top;
    for (const escaped of pointer.split("/").slice(1)) {
      const key = escaped.replaceAll("~1", "/").replaceAll("~0", "~");
      const { schema } = location;
      if (typeof schema !== "object" || schema === null || !Object.hasOwn(schema, key)) return undefined;
      location = this.below(location, key, (schema as Record<string, unknown>)[key]);
    }
    return location;
  }

  #find(uri: string, draft: Location["draft"]): Location | undefined {
    const has = (): boolean => {
      for (const top of this.#byUri.has(uri) ? [] : this.#unsearched.splice(0)) this.#search(top);
      return this.#byUri.has(uri);
    };
    // If no remote is registered under this address, all are read, since any of them may have it as an `$id`.
    for (const address of this.#unread.has(uri) ? [uri] : this.#unread.keys()) {
      if (has()) break;
      this.#addDocument(address, this.#unread.get(address), draft);
      this.#unread.delete(address);
    }
    if (has()) return this.#byUri.get(uri);
    const standard = metaSchemaAt(uri);
    return standard && this.#addDocument(uri, standard, draft);
  }

  #addDocument(uri: string, schema: unknown, inherited: Location["draft"]): Location {
    const draft = draftOf(schema, inherited);
    const found = { schema, draft, parent: undefined, step: uri === HOME ? "" : uri.replace(HOME, ""), depth: 0 };
    // Old drafts ignore the siblings of a `$ref`, but a document's `$id` counts, as the base of its other references.
    const id = idOf(schema, draft, true);
    const { top } = this.#addResource(id === undefined ? uri : addressOf(id, uri), found);
    if (!this.#byUri.has(uri)) this.#byUri.set(uri, top);
    if (this.#knowsAnchors) this.#search(top);
    else this.#unsearched.push(top);
    return top;
  }

  #addResource(uri: string, found: Omit<Location, "resource">): Resource {
    const resource = new Resource(uri, found);
    if (!this.#byUri.has(uri)) this.#byUri.set(uri, resource.top);
    return resource;
  }

  #search(location: Location): void {
    const { schema, resource } = location;
    if (!isObject(schema) || (this.#searched.has(schema) && location.parent !== undefined)) return;
    this.#searched.add(schema);
    const fragment = fragmentOf(idOf(schema, location.draft) ?? "");
    for (const name of [fragment, schema.$anchor, schema.$dynamicAnchor]) {
      if (typeof name === "string" && name !== "") resource.anchors.set(name, location);
    }
    if (typeof schema.$dynamicAnchor === "string") resource.dynamicAnchors.set(schema.$dynamicAnchor, location);
    if (schema.$recursiveAnchor === true && location === resource.top) resource.dynamicAnchors.set("", location);
    for (const [keyword, value] of Object.entries(schema)) {
      const holdsSchemas = HOLDS_SCHEMAS.has(keyword);
      if (holdsSchemas ? Array.isArray(value) : HOLDS_NAMED_SCHEMAS.has(keyword) && isObject(value)) {
        const holder = this.below(location, keyword, undefined);
        for (const [key, child] of Object.entries(value as object)) this.#search(this.below(holder, key, child));
      } else if (holdsSchemas) this.#search(this.below(location, keyword, value));
    }
  }
}

function idOf(schema: unknown, draft: Location["draft"], isDocument = false): string | undefined {
  if (!isObject(schema)) return undefined;
  if (isDocument && hasDialects(schema) && typeof schema.$self === "string") return schema.$self;
  const id = draft === 4 ? (schema.id ?? (isDocument ? schema.$id : undefined)) : schema.$id;
  if (typeof id !== "string") return undefined;
  return typeof draft === "number" && draft <= 7 && "$ref" in schema && !isDocument ? undefined : id;
}

/** Whether this is a document of OpenAPI 3.1 or later, whose schemas may name their dialect. */
function hasDialects(document: unknown): boolean {
  return isObject(document) && document.openapi !== undefined && !/^3(?:\.0|$)/.test(String(document.openapi));
}

function draftOf(schema: unknown, inherited: Location["draft"]): Location["draft"] {
  if (!isObject(schema)) return inherited;
  const dialect = (hasDialects(schema) && schema.jsonSchemaDialect) || schema.$schema;
  if (typeof dialect !== "string") return inherited;
  const address = bareAddress(dialect);
  return DRAFTS.get(address) ?? (OPENAPI_DIALECT.test(address) ? 2020 : dialect);
}
