// A blueprint is the structure that a schema gives a value. The importer and both code generators work from it.

import type { Primitive } from "../../../definitions/definition.ts";
import type { Meta } from "../../../definitions/unnamed.ts";
import { annotation, type Bound, type SchemaNode } from "../reading/node.ts";

export interface Size {
  readonly min: number | undefined;
  readonly max: number | undefined;
}

export interface NumberForm {
  readonly kind: "integer" | "number";
  /** `min` and `max` are inclusive. An integer's bounds are always converted to whole, inclusive ones. */
  readonly min: Bound | undefined;
  readonly max: Bound | undefined;
  /** `above` and `below` are exclusive. */
  readonly above: Bound | undefined;
  readonly below: Bound | undefined;
  readonly multiplesOf: readonly Bound[];
  /** A hint such as `int64`. It asserts nothing. */
  readonly format: string | undefined;
  /** No `type` keyword asked for a number: it is merely not ruled out. */
  readonly isImplied: boolean;
}

export interface Member {
  readonly key: string;
  readonly blueprint: Blueprint;
  readonly isRequired: boolean;
  readonly description: string | undefined;
}

export interface StructForm {
  readonly kind: "struct";
  readonly members: readonly Member[];
  /** The keys that the option `direction` removed. They are not members: parsing skips them, and writing omits them. */
  readonly omitted: readonly string[];
  readonly isOpen: boolean;
  /** The schema does not merely tolerate other members, but says that there may be some. */
  readonly invitesOthers: boolean;
  /** The blueprint that undeclared members must fit, if the schema restricts them. */
  readonly rest: Blueprint | undefined;
  readonly size: Size;
}

export interface TupleForm {
  readonly kind: "tuple";
  readonly elements: readonly Blueprint[];
  /** How many of the elements must be there. */
  readonly fewest: number;
  readonly rest: Blueprint | undefined;
  /** The limits on the length that `elements` and `fewest` do not already imply. */
  readonly size: Size;
  readonly isUnique: boolean;
}

export interface DiscriminatedForm {
  readonly kind: "discriminated";
  readonly tag: string;
  /** Each arm is a struct, with the values of the tag that select it. */
  readonly arms: readonly { readonly tags: readonly string[]; readonly blueprint: Blueprint }[];
}

export type Form =
  | { readonly kind: "any" | "never" | "null" | "boolean" }
  | NumberForm
  | {
      readonly kind: "string";
      readonly size: Size;
      readonly patterns: readonly string[];
      readonly formats: readonly string[];
      /** A hint such as `date-time`, for generated code. It asserts nothing. */
      readonly format: string | undefined;
    }
  | { readonly kind: "enum"; readonly values: readonly Primitive[] }
  | { readonly kind: "array"; readonly element: Blueprint; readonly size: Size; readonly isUnique: boolean }
  | TupleForm
  | { readonly kind: "record"; readonly value: Blueprint; readonly keys: Blueprint | undefined; readonly size: Size }
  | StructForm
  | DiscriminatedForm
  | { readonly kind: "nullable"; readonly inner: Blueprint }
  /** A union takes the first arm that fits. */
  | { readonly kind: "union"; readonly arms: readonly Blueprint[] };

export interface Layout {
  readonly form: Form;
  /** The rules that the form cannot express. A value must fit these nodes too. */
  readonly residue: readonly SchemaNode[];
}

interface Origin {
  /** The nodes that may name or describe the blueprint, the innermost first. */
  readonly sources?: readonly SchemaNode[];
  readonly isChoice?: boolean;
  readonly isLeaf?: boolean;
}

/** Blueprints may form cycles, so each computes its layout on first use. */
export class Blueprint implements Layout {
  name: string | undefined;
  readonly description: string | undefined;
  /** Whether the blueprint contains no other schema. */
  readonly isLeaf: boolean;
  readonly #sources: readonly SchemaNode[];
  readonly #work: () => Layout;
  readonly #isChoice: boolean;
  #layout: Layout | undefined;

  constructor(work: () => Layout, { sources = [], isChoice = false, isLeaf = false }: Origin) {
    this.name = sources.find((node) => node.name !== undefined)?.name;
    this.description = annotation(sources, "description");
    this.isLeaf = isLeaf;
    this.#sources = sources;
    this.#work = work;
    this.#isChoice = isChoice;
  }

  static of(form: Form, residue: readonly SchemaNode[] = []): Blueprint {
    return new Blueprint(() => ({ form, residue }), {
      isLeaf: form.kind !== "struct" && childrenOfForm(form).length === 0,
    });
  }

  /** The innermost schema of the document that includes every part of this blueprint. */
  get owner(): SchemaNode | undefined {
    return this.#sources.find(({ source }) => source !== undefined);
  }

  get annotations(): Meta & { readonly format: string | undefined } {
    const { examples, deprecated } = this.owner?.source ?? {};
    return {
      title: annotation(this.#sources, "title"),
      description: this.description,
      format: annotation(this.#sources, "format"),
      examples: Array.isArray(examples) ? examples : undefined,
      deprecated: deprecated === true || undefined,
    };
  }

  get form(): Form {
    this.#layout ??= this.#work();
    return this.#layout.form;
  }

  /** The form, or `any` for a choice. Arms compare members by outline, as a member may lead back to the choice. */
  get outline(): Form {
    return this.#isChoice ? { kind: "any" } : this.form;
  }

  get residue(): readonly SchemaNode[] {
    this.#layout ??= this.#work();
    return this.#layout.residue;
  }
}

export function childBlueprints({ form }: Blueprint): readonly Blueprint[] {
  return childrenOfForm(form);
}

function childrenOfForm(form: Form): readonly Blueprint[] {
  switch (form.kind) {
    case "array":
      return [form.element];
    case "tuple":
      return form.rest ? [...form.elements, form.rest] : form.elements;
    case "record":
      return form.keys ? [form.value, form.keys] : [form.value];
    case "struct":
      return [...form.members.map(({ blueprint }) => blueprint), ...(form.rest ? [form.rest] : [])];
    case "discriminated":
      return form.arms.map(({ blueprint }) => blueprint);
    case "nullable":
      return [form.inner];
    case "union":
      return form.arms;
    default:
      return [];
  }
}
