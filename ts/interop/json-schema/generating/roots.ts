// Finds the roots: the schemas and operation bodies that a generated file declares.

import { JsonError } from "../../../base/errors/json-error.ts";
import { quote } from "../../../base/errors/printable.ts";
import { closestName } from "../../../base/errors/spelling.ts";
import { invalidOption } from "../../../base/option-checks.ts";
import { Blueprint } from "../blueprints/blueprint.ts";
import { Blueprints } from "../blueprints/blueprint-of.ts";
import { cached } from "../graph.ts";
import { isWholeOpenApi } from "../reading/lookalikes.ts";
import { ANYTHING, type JsonSchema, type SchemaNode } from "../reading/node.ts";
import type { Direction } from "../reading/options.ts";
import { openApiReader, readSchema } from "../reading/read-schema.ts";
import { directedCopies } from "./directed.ts";
import { pascalCase, type Root } from "./names.ts";
import { type Body, Operations } from "./operations.ts";
import { checkGenerateOptions, type GenerateOptions, type Language } from "./options.ts";

export interface Roots {
  /** The schema, or each named schema of an OpenAPI document and then each body of its operations. */
  readonly all: readonly Root[];
  readonly isOpenApi: boolean;
}

export function rootsOf(
  schema: JsonSchema,
  options: GenerateOptions,
  language: Language,
  reserved: readonly string[],
): Roots {
  checkGenerateOptions(options, language, reserved);
  const { name, operations } = options;
  if (isWholeOpenApi(schema)) {
    if (name !== undefined) throw invalidOption("name", "left out for an OpenAPI document, which names its own types");
    return { all: new Document(schema as object, options, language).roots(), isOpenApi: true };
  }
  if (operations) throw invalidOption("operations", "left out, unless the input is a whole OpenAPI document");
  const blueprint = new Blueprints(language).intersect([readSchema(schema, options)]);
  blueprint.name = name ?? blueprint.name;
  return { all: [{ blueprint }], isOpenApi: false };
}

/** Returns the blueprints that `only` selects, by declared name, by name in the schema, or by operation id. */
export function chosen(
  roots: readonly Root[],
  names: readonly (readonly [Blueprint, string])[],
  only: readonly string[] | undefined,
): Blueprint[] {
  if (only === undefined) return roots.map(({ blueprint }) => blueprint);
  const byName = new Map<string, Blueprint[]>();
  const add = (name: string | undefined, blueprint: Blueprint): void => {
    if (name !== undefined) cached(byName, name, () => []).push(blueprint);
  };
  for (const [blueprint, name] of names) add(name, blueprint);
  for (const [blueprint] of names) if (!byName.has(blueprint.name ?? "")) add(blueprint.name, blueprint);
  for (const { blueprint, operation } of roots) add(operation, blueprint);
  const found = only.flatMap((name) => {
    const named = byName.get(name);
    if (named !== undefined) return named;
    const guess = closestName(name, byName.keys());
    const hint = guess === undefined ? "" : `: did you mean ${quote(guess)}?`;
    throw invalidOption("only", `a list of types, schemas or operations, and ${quote(name)} is none${hint}`);
  });
  return [...new Set(found)];
}

class Document {
  readonly #options: GenerateOptions;
  readonly #reader: ReturnType<typeof openApiReader>;
  readonly #blueprints: Blueprints;
  /** The blueprints that a root has given its name to. */
  readonly #claimed = new Set<Blueprint>();

  constructor(document: object, options: GenerateOptions, language: Language) {
    this.#options = options;
    this.#reader = openApiReader(document, { ...options, direction: undefined });
    this.#blueprints = new Blueprints(language);
  }

  roots(): Root[] {
    const { components, resources } = this.#reader;
    const schemas = components.names.flatMap((name) => {
      const node = this.#read(components.referenceTo(name), [name, pascalCase(name)]);
      return node === undefined ? [] : [{ name, node }];
    });
    const bodies = (this.#options.operations ? new Operations(resources).bodies() : []).flatMap((body) => {
      const names = [body.operation, pascalCase(`${body.operation} ${body.role}`)];
      const nodes = body.schemas.map(({ reference }) => (reference ? this.#read(reference, names) : ANYTHING));
      return nodes.every((node) => node !== undefined) ? [{ body, nodes }] : [];
    });
    const directed = this.#director(
      new Map(schemas.map(({ name, node }) => [node, name])),
      bodies.flatMap(({ nodes }) => nodes),
    );
    const named = schemas.map(({ name, node }) => this.#root(name, directed(node, this.#options.direction)));
    const byName = new Map(named.map(({ blueprint }) => [pascalCase(blueprint.name ?? ""), blueprint]));
    const ofBodies = bodies.flatMap(({ body, nodes }) => {
      const versions = nodes.map((node) => directed(node, body.direction));
      return this.#rootsOfBody(body, versions, byName);
    });
    return [...named, ...ofBodies];
  }

  /** With `only`, a schema that cannot be read is skipped, unless `only` lists one of its `names`. */
  #read(reference: string, names: readonly string[]): SchemaNode | undefined {
    try {
      return this.#reader.read(reference);
    } catch (error) {
      const isWanted = this.#options.only?.some((name) => names.includes(name)) ?? true;
      if (isWanted || !(error instanceof JsonError)) throw error;
      return undefined;
    }
  }

  /** Returns a function that gives a node's version for a direction. A changed `Pet` is named `PetRequest`. */
  #director(schemas: ReadonlyMap<SchemaNode, string>, bodies: readonly SchemaNode[]) {
    const copies = new Map<Direction, ReadonlyMap<SchemaNode, SchemaNode>>();
    const copiesFor = (direction: Direction) => {
      const made = directedCopies([...schemas.keys(), ...bodies], direction);
      for (const [node, copy] of direction === this.#options.direction ? [] : made) {
        const name = schemas.get(node) ?? node.name;
        copy.name = name && `${name} ${direction}`;
      }
      return made;
    };
    return (node: SchemaNode, direction: Direction | undefined): SchemaNode =>
      (direction && cached(copies, direction, () => copiesFor(direction)).get(node)) ?? node;
  }

  #root(name: string, node: SchemaNode, mayClaim = true): Root {
    const shared = this.#blueprints.intersect([node]);
    // A schema that is an alias, a duplicate or empty shares its blueprint with others, so its name goes on a copy.
    const isOwner = mayClaim && shared.owner === node && !this.#claimed.has(shared);
    const blueprint = isOwner ? shared : new Blueprint(() => shared, { sources: [node] });
    blueprint.name = name;
    this.#claimed.add(blueprint);
    return { blueprint, original: isOwner ? undefined : shared };
  }

  #rootsOfBody(body: Body, nodes: readonly SchemaNode[], schemas: ReadonlyMap<string, Blueprint>): Root[] {
    const { operation, role, sharedName, direction } = body;
    const seen = new Set<Blueprint>();
    return nodes.flatMap((node, at): Root[] => {
      const shared = this.#blueprints.intersect([node]);
      if (seen.has(shared)) return [];
      seen.add(shared);
      const subtype = body.schemas[at].mediaType.replace(/^[^/]*\/(vnd\.)?|\+json\b|;.*/gi, "");
      const name = pascalCase(`${operation} ${role} ${at === 0 ? "" : subtype || "any"}`);
      // Many documents name a schema after the one operation that takes it.
      if (schemas.get(name) === shared) return [{ blueprint: shared, operation }];
      if (sharedName !== undefined && shared.owner === node) shared.name ??= `${sharedName} ${direction}`;
      const root = this.#root(schemas.has(name) ? `${name}Body` : name, node, !node.isShared && !sharedName);
      // A blueprint that merges several schemas has the name of the last, so the body must not be an alias of it.
      const isMerged = (node.rules.allOf?.length ?? 0) > 1;
      return [{ ...root, original: isMerged ? undefined : root.original, operation }];
    });
  }
}
