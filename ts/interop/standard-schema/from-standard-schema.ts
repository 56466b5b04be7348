import type { Definition } from "../../definitions/definition.ts";
import { DEFINITION, type Type } from "../../definitions/type.ts";
import { createType } from "../../factories/create.ts";
import { constrained, defineGraph } from "../json-schema/definitions.ts";
import { leadingTo } from "../json-schema/graph.ts";
import { keptAsByLibrary, PLAIN_JSON, runSchema, throughLibrary } from "./run-library.ts";
import { isValibot1, valibot } from "./valibot.ts";
import { type Library, OPAQUE, type StandardSchema, type View, type ViewField } from "./view.ts";
import { isZod4, zod } from "./zod.ts";

/**
 * A type that gives what a zod, valibot, arktype or other Standard Schema gives for the parsed JSON. The plain parts
 * of zod and valibot schemas run in the core; refinements, transforms and all else run in the library.
 *
 * @example
 * const User = fromStandardSchema(z.object({ id: z.int(), email: z.email() }));
 */
export function fromStandardSchema<Output>(schema: StandardSchema<Output>): Type<Output> {
  if (typeof schema?.["~standard"]?.validate !== "function") {
    throw new TypeError(
      "fromStandardSchema takes a schema with a ~standard property. For JSON Schema, use fromJsonSchema",
    );
  }
  if (DEFINITION in schema) return schema as unknown as Type<Output>;
  const library = isZod4(schema) ? zod : isValibot1(schema) ? valibot : undefined;
  const views = library && viewsFrom(schema, library);
  return createType(
    library && views ? new Importer(library, views).define(schema) : throughLibrary(schema, PLAIN_JSON),
  );
}

/** A lazy schema may make new ones without end. */
const MAX_VIEWS = 20_000;

function viewsFrom(root: StandardSchema, library: Library): Map<StandardSchema, View> | undefined {
  const views = new Map([[root, library.view(root)]]);
  for (const view of views.values()) {
    for (const child of childrenOf(view)) if (!views.has(child)) views.set(child, library.view(child));
    if (views.size > MAX_VIEWS) return undefined;
  }
  return views;
}

function childrenOf(view: View): readonly StandardSchema[] {
  if ("inner" in view) return [view.inner];
  if ("members" in view) return view.members;
  return view.kind === "object" ? view.fields.map(({ schema }) => schema) : [];
}

type ViewOf<Kind> = View & { readonly kind: Kind };
type Define = (schema: StandardSchema) => Definition;

class Importer {
  readonly #library: Library;
  readonly #views: ReadonlyMap<StandardSchema, View>;
  /** These may run the user's code. No union of ours may try them, since it takes an exception for a bad fit. */
  readonly #impure: ReadonlySet<StandardSchema>;
  readonly #view = (schema: StandardSchema): View => this.#views.get(schema) ?? OPAQUE;
  readonly #children = (schema: StandardSchema): readonly StandardSchema[] => childrenOf(this.#view(schema));

  constructor(library: Library, views: ReadonlyMap<StandardSchema, View>) {
    this.#library = library;
    this.#views = views;
    this.#impure = leadingTo(views.keys(), this.#children, (schema) => {
      const view = this.#view(schema);
      return (
        view.kind === "opaque" || (view.kind === "object" && view.fields.some((field) => field.whenMissing === "ask"))
      );
    });
  }

  define(root: StandardSchema): Definition {
    return defineGraph(
      root,
      this.#children,
      (schema, define) => this.#native(schema, define) ?? throughLibrary(schema, PLAIN_JSON),
    );
  }

  #native(schema: StandardSchema, define: Define): Definition | undefined {
    const view = this.#view(schema);
    switch (view.kind) {
      case "exact":
        return view.definition;
      case "checked":
        return throughLibrary(schema, view.definition, view.surelyPasses);
      case "any":
        return PLAIN_JSON;
      case "same":
        return define(view.inner);
      case "nullable":
        return { kind: "nullable", inner: define(view.inner) };
      case "array":
        return constrained(
          { kind: "array", element: define(view.inner) },
          { minLength: view.minLength, maxLength: view.maxLength },
        );
      case "tuple":
        return { kind: "tuple", elements: view.members.map(define) };
      case "union":
        return this.#union(schema, view.members, define);
      case "variant":
        return this.#variant(schema, view, define);
      case "record":
        return this.#orArray(schema, {
          kind: "record",
          value: define(view.inner),
          skippedKeys: this.#library.droppedKeys,
        });
      case "object":
        return this.#object(schema, view, define);
      default:
        return undefined;
    }
  }

  #union(schema: StandardSchema, members: readonly StandardSchema[], define: Define): Definition | undefined {
    return this.#impure.has(schema) || members.length === 0 ? undefined : { kind: "union", arms: members.map(define) };
  }

  #variant(schema: StandardSchema, { tag, members }: ViewOf<"variant">, define: Define): Definition | undefined {
    const tags = members.map((member) => this.#tagsOf(member, tag));
    const all = tags.flat();
    if (all.includes(undefined) || new Set(all).size < all.length) return undefined;
    const arms = members.map(define);
    // Ours puts the tag first in the result, so it serves only where the library does too.
    if (!arms.every((arm) => arm.kind === "struct" && arm.declared[0].name === tag))
      return this.#union(schema, members, define);
    return {
      kind: "discriminated",
      tag,
      declared: arms.flatMap((arm, at) => (tags[at] ?? []).map((one) => [one, arm] as const)),
    };
  }

  #tagsOf(member: StandardSchema, tag: string): string[] | undefined {
    const object = this.#view(member);
    const field = object.kind === "object" ? object.fields.find(({ key }) => key === tag) : undefined;
    const view = field?.whenMissing === "error" ? this.#view(field.schema) : OPAQUE;
    if (view.kind !== "exact" || view.definition.kind !== "enum") return undefined;
    const values = view.definition.members.map(({ value }) => value);
    return values.every((value) => typeof value === "string") ? values : undefined;
  }

  #orArray(schema: StandardSchema, object: Definition): Definition {
    if (!this.#library.takesArraysAsObjects) return object;
    return { kind: "union", arms: [object, throughLibrary(schema, { kind: "array", element: PLAIN_JSON })] };
  }

  #object(schema: StandardSchema, { fields, unknownFields }: ViewOf<"object">, define: Define): Definition | undefined {
    const { droppedKeys } = this.#library;
    // The libraries would find these on the prototype.
    if (fields.some(({ key }) => key in Object.prototype || droppedKeys.includes(key))) return undefined;
    const declared = fields.map((field) => ({
      name: field.key,
      key: field.key,
      definition: asField(field, define(field.schema)),
    }));
    const struct = { kind: "struct", declared, unknownFields } as const;
    const definition = unknownFields === "keep" ? keptAsByLibrary(struct, droppedKeys) : struct;
    const arrayCouldPass = fields.every(
      ({ key, whenMissing }) => whenMissing !== "error" || key in [] || /^\d+$/.test(key),
    );
    return arrayCouldPass ? this.#orArray(schema, definition) : definition;
  }
}

function asField({ schema, whenMissing }: ViewField, inner: Definition): Definition {
  if (whenMissing === "error") return inner;
  if (whenMissing === "omit") return { kind: "optional", inner };
  return { kind: "field", inner, settings: { default: { make: () => runSchema(schema, undefined), isHook: true } } };
}
