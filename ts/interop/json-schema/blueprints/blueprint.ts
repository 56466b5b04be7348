// What a schema says of a value's structure. The importer and both code generators work from this alone.

import type { Primitive } from "../../../definitions/definition.ts";
import type { Bound, SchemaNode } from "../reading/node.ts";

export interface Size {
  readonly min: number | undefined;
  readonly max: number | undefined;
}

export interface NumberForm {
  readonly kind: "integer" | "number";
  /** Inclusive. An integer's bounds are whole, and never exclusive. */
  readonly min: Bound | undefined;
  readonly max: Bound | undefined;
  /** Exclusive. */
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
  readonly isOpen: boolean;
  readonly size: Size;
}

export interface DiscriminatedForm {
  readonly kind: "discriminated";
  readonly tag: string;
  /** Each is a struct, with the values of the tag that choose it. */
  readonly arms: readonly { readonly tags: readonly string[]; readonly blueprint: Blueprint }[];
}

export type Form =
  | { readonly kind: "any" | "never" | "null" | "boolean" }
  | NumberForm
  | { readonly kind: "string"; readonly size: Size; readonly patterns: readonly string[] }
  | { readonly kind: "enum"; readonly values: readonly Primitive[] }
  | { readonly kind: "array"; readonly element: Blueprint; readonly size: Size; readonly isUnique: boolean }
  | { readonly kind: "tuple"; readonly elements: readonly Blueprint[]; readonly isUnique: boolean }
  | { readonly kind: "record"; readonly value: Blueprint; readonly size: Size }
  | StructForm
  | DiscriminatedForm
  | { readonly kind: "nullable"; readonly inner: Blueprint }
  /** The first arm that fits. */
  | { readonly kind: "union"; readonly arms: readonly Blueprint[] };

export interface Layout {
  readonly form: Form;
  /** What the form cannot say. A value must fit these too. */
  readonly residue: readonly SchemaNode[];
}

/** Blueprints may form cycles, so each is worked out when it is first looked at. */
export class Blueprint implements Layout {
  name: string | undefined;
  description: string | undefined;
  readonly #work: () => Layout;
  readonly #isChoice: boolean;
  #layout: Layout | undefined;

  constructor(work: () => Layout, isChoice = false) {
    this.#work = work;
    this.#isChoice = isChoice;
  }

  static of(form: Form, residue: readonly SchemaNode[] = []): Blueprint {
    return new Blueprint(() => ({ form, residue }));
  }

  get form(): Form {
    this.#layout ??= this.#work();
    return this.#layout.form;
  }

  /** The form, or a wider one. A choice compares the members of its arms by this, as one may lead back to it. */
  get outline(): Form {
    return this.#isChoice ? { kind: "any" } : this.form;
  }

  get residue(): readonly SchemaNode[] {
    this.#layout ??= this.#work();
    return this.#layout.residue;
  }
}

export function childBlueprints({ form }: Blueprint): readonly Blueprint[] {
  switch (form.kind) {
    case "array":
      return [form.element];
    case "tuple":
      return form.elements;
    case "record":
      return [form.value];
    case "struct":
      return form.members.map(({ blueprint }) => blueprint);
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
