import type { Definition } from "../../definitions/definition.ts";
import { DEFINITION } from "../../definitions/definition-of.ts";
import type { Type } from "../../definitions/type.ts";
import type { WithPresence } from "../../definitions/unnamed.ts";
import { importedType } from "../imported.ts";
import { annotated, constrained, defineGraph } from "../json-schema/definitions.ts";
import { cached, leadingTo } from "../json-schema/graph.ts";
import { checkedByLibrary, keptAsByLibrary, PLAIN_JSON, runSchema, throughLibrary } from "./run-library.ts";
import { isValibot1, valibot } from "./valibot.ts";
import { type Library, OPAQUE, type StandardSchema, type View, type ViewField } from "./view.ts";
import { isZod4, zod } from "./zod.ts";

/** `never`, unless `Output` plainly includes `undefined`. */
type IfOptional<Output> = unknown extends Output ? never : undefined extends Output ? unknown : never;

/**
 * A type that gives what a zod, valibot, arktype or other Standard Schema gives for the parsed JSON. The plain parts
 * of zod and valibot schemas run in the core; refinements, transforms and all else run in the library. As a field, an
 * optional schema may be missing, and one with a default gives that.
 *
 * @example
 * const User = fromStandardSchema(z.object({ id: z.int(), email: z.email() }));
 */
export function fromStandardSchema<Output>(
  schema: StandardSchema<Output> & IfOptional<Output>,
): WithPresence<Output, "optional", unknown>;
/**
 * The same, for a schema whose field is always in the result.
 *
 * @example
 * const Email = fromStandardSchema(z.email());
 */
export function fromStandardSchema<Output>(schema: StandardSchema<Output>): Type<Output>;
export function fromStandardSchema(schema: StandardSchema): Type {
  if (typeof schema?.["~standard"]?.validate !== "function") {
    throw new TypeError(
      "fromStandardSchema takes a schema with a ~standard property. For JSON Schema, use fromJsonSchema",
    );
  }
  if (DEFINITION in schema) return schema as unknown as Type;
  const library = isZod4(schema) ? zod : isValibot1(schema) ? valibot : undefined;
  const whenMissing = library?.whenMissing(schema) ?? whenMissingInZod3(schema);
  const inner = library === undefined ? throughLibrary(schema, PLAIN_JSON) : importNowOrLater(schema, library);
  return importedType(asField({ schema, whenMissing }, inner));
}

function whenMissingInZod3(schema: StandardSchema): ViewField["whenMissing"] {
  const { typeName, innerType } = (schema as { _def?: { typeName?: string; innerType: StandardSchema } })._def ?? {};
  if (typeName === "ZodNullable") return whenMissingInZod3(innerType as StandardSchema);
  return typeName === "ZodOptional" ? "omit" : typeName === "ZodDefault" ? "ask" : "error";
}

/** A schema may refer to one that is defined later in its file. Such a schema is imported at first use. */
function importNowOrLater(schema: StandardSchema, library: Library): Definition {
  const attempt = (): Definition | undefined => {
    let views: Views | undefined;
    try {
      views = viewsFrom(schema, library);
    } catch {
      return undefined;
    }
    return views === undefined ? throughLibrary(schema, PLAIN_JSON) : new Importer(library, views).define(schema);
  };
  let later: Definition | undefined;
  const resolve = (): Definition => {
    later ??= attempt() ?? throughLibrary(schema, PLAIN_JSON);
    return later;
  };
  return attempt() ?? { kind: "recursive", resolve };
}

type Views = ReadonlyMap<StandardSchema, View>;

/** These limits stop a lazy schema that makes new schemas without end. */
const MAX_VIEWS = 20_000;
const MAX_LEVELS = 500;

function viewsFrom(root: StandardSchema, library: Library): Views | undefined {
  const views = new Map<StandardSchema, View>();
  let level = new Set([root]);
  for (let depth = 0; level.size > 0; depth++) {
    if (depth > MAX_LEVELS || views.size + level.size > MAX_VIEWS) return undefined;
    const children = [...level].flatMap((schema) => childrenOf(cached(views, schema, () => library.view(schema))));
    level = new Set(children.filter((child) => !views.has(child)));
  }
  return views;
}

function childrenOf(view: View): readonly StandardSchema[] {
  const other = "rest" in view ? view.rest : "key" in view ? view.key : undefined;
  const others = other === undefined ? [] : [other];
  if ("inner" in view) return [view.inner, ...others];
  if ("members" in view) return [...view.members, ...others];
  return view.kind === "object" ? [...view.fields.map(({ schema }) => schema), ...others] : [];
}

type ViewOf<Kind> = View & { readonly kind: Kind };
type Define = (schema: StandardSchema) => Definition;

class Importer {
  readonly #library: Library;
  readonly #views: ReadonlyMap<StandardSchema, View>;
  /** These schemas may run the user's code. Our unions must not try them, as they take an exception for a mismatch. */
  readonly #impure: ReadonlySet<StandardSchema>;
  /** These schemas contain an object that skips its undeclared members. */
  readonly #skipping: ReadonlySet<StandardSchema>;
  readonly #view = (schema: StandardSchema): View => this.#views.get(schema) ?? OPAQUE;
  readonly #children = (schema: StandardSchema): readonly StandardSchema[] => childrenOf(this.#view(schema));

  constructor(library: Library, views: ReadonlyMap<StandardSchema, View>) {
    this.#library = library;
    this.#views = views;
    this.#skipping = leadingTo(views.keys(), this.#children, (schema) => {
      const view = this.#view(schema);
      return view.kind === "object" && view.unknownFields === "ignore";
    });
    this.#impure = leadingTo(views.keys(), this.#children, (schema) => {
      const view = this.#view(schema);
      return (
        view.kind === "opaque" || (view.kind === "object" && view.fields.some((field) => field.whenMissing === "ask"))
      );
    });
  }

  define(root: StandardSchema): Definition {
    return defineGraph(root, this.#children, (schema, define) => {
      const native = this.#native(schema, define);
      if (native === undefined) return throughLibrary(schema, PLAIN_JSON);
      const isDescribed = this.#view(schema).kind === "checked" && "jsonSchema" in schema["~standard"];
      return isDescribed ? native : annotated(native, this.#library.meta(schema));
    });
  }

  #native(schema: StandardSchema, define: Define): Definition | undefined {
    const view = this.#view(schema);
    switch (view.kind) {
      case "exact":
        return view.definition;
      case "checked":
        return view.surelyPasses === undefined
          ? throughLibrary(schema, view.definition, this.#library)
          : checkedByLibrary(schema, view.definition, this.#library, view.surelyPasses);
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
      case "tuple": {
        const elements = view.members
          .map(define)
          .map((inner, at): Definition => (at < view.fewest ? inner : { kind: "optional", inner }));
        return { kind: "tuple", elements, rest: view.rest && define(view.rest) };
      }
      case "union":
        return this.#mayHideFault(view.members) ? undefined : this.#union(schema, view.members, define);
      case "variant":
        return this.#variant(schema, view, define);
      case "record":
        return this.#orArray(schema, {
          kind: "record",
          value: define(view.inner),
          key: view.key && define(view.key),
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

  /** Whether an arm could fail at a repeated key or at `1e999`, and a later arm then skip that part and succeed. */
  #mayHideFault(members: readonly StandardSchema[]): boolean {
    const containers = members.filter((member) => !/^(exact|checked)$/.test(this.#view(member).kind));
    if (!containers.slice(1).some((member) => this.#skipping.has(member))) return false;
    const first = this.#view(containers[0]);
    return !(first.kind === "object" && first.fields.some(({ key }) => this.#distinctTags(containers, key)));
  }

  /** Returns each member's values for `tag`, or `undefined` if a member has none or two members share one. */
  #distinctTags(members: readonly StandardSchema[], tag: string): string[][] | undefined {
    const tags = members.map((member) => this.#tagsOf(member, tag));
    const all = tags.flat();
    return all.includes(undefined) || new Set(all).size < all.length ? undefined : (tags as string[][]);
  }

  #variant(schema: StandardSchema, { tag, members }: ViewOf<"variant">, define: Define): Definition | undefined {
    const tags = this.#distinctTags(members, tag);
    if (tags === undefined) return undefined;
    const arms = members.map(define);
    const structs = arms.map((arm) => (arm.kind === "meta" ? arm.inner : arm));
    // Our discriminated union puts the tag first in the result, so it is used only where the library does too.
    if (!structs.every((arm) => arm.kind === "struct" && arm.declared[0].name === tag))
      return this.#union(schema, members, define);
    return {
      kind: "discriminated",
      tag,
      declared: arms.flatMap((arm, at) => tags[at].map((one) => [one, arm] as const)),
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

  #object(
    schema: StandardSchema,
    { fields, unknownFields, rest }: ViewOf<"object">,
    define: Define,
  ): Definition | undefined {
    const { droppedKeys } = this.#library;
    // The libraries would find such a key on the prototype, or drop it, so the object is left to them.
    if (fields.some(({ key }) => key in Object.prototype || droppedKeys.includes(key))) return undefined;
    const declared = fields.map((field) => ({
      name: field.key,
      key: field.key,
      definition: asField(field, define(field.schema)),
    }));
    const struct = { kind: "struct", declared, unknownFields, rest: rest && define(rest) } as const;
    const definition = unknownFields === "keep" ? keptAsByLibrary(struct, droppedKeys) : struct;
    const arrayCouldPass = fields.every(
      ({ key, whenMissing }) => whenMissing !== "error" || key in [] || /^\d+$/.test(key),
    );
    return arrayCouldPass ? this.#orArray(schema, definition) : definition;
  }
}

function asField({ schema, whenMissing }: Omit<ViewField, "key">, inner: Definition): Definition {
  if (whenMissing === "error") return inner;
  if (whenMissing === "omit") return { kind: "optional", inner };
  return { kind: "field", inner, settings: { default: { make: () => runSchema(schema, undefined), isHook: true } } };
}
