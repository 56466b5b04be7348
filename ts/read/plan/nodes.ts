// A node is a definition under one set of aliases, as the core reads it. Each is worked out when first needed, and is
// shared between types. A node lives as long as its definition.

import type { AliasTable } from "../../definitions/aliases.ts";
import { type Definition, type FieldDefault, type Unwrapped, unwrap } from "../../definitions/definition.ts";
import { type Field, fieldsOf } from "../../definitions/fields.ts";
import type { Builder } from "../builders/state.ts";

/** Stands for the missing key of a field with a default. */
interface DefaultDefinition {
  readonly kind: "default";
  readonly name: string;
  readonly default: FieldDefault;
}

/** Stands for a required key that is missing, where all faults are listed. */
interface MissingDefinition {
  readonly kind: "missing";
  readonly struct: PlanNode;
  readonly index: number;
}

/** Skips a value that `inner` refuses, and lists the fault. */
interface RecoveringDefinition {
  readonly kind: "recovering";
  readonly inner: Definition;
  /** The value is one of any number of members. Once enough faults are found, the later ones are skipped. */
  readonly isMember: boolean;
}

export type NodeDefinition = Unwrapped | DefaultDefinition | MissingDefinition | RecoveringDefinition;

/** What the table of kinds says of a node. */
export interface Kinds {
  childrenToRead(node: PlanNode): PlanNode[];
  builderOf(node: PlanNode): Builder;
}

/** The nodes under one set of aliases. */
export class Nodes {
  readonly kinds: Kinds;
  readonly aliases: AliasTable | undefined;
  /** In the set of nodes that go on after a mismatch, for `allErrors`, this is the ordinary set. */
  readonly strict: Nodes | undefined;
  readonly #byDefinition = new WeakMap<Definition, PlanNode>();
  #recovering: Nodes | undefined;

  constructor(kinds: Kinds, aliases: AliasTable | undefined, strict?: Nodes) {
    this.kinds = kinds;
    this.aliases = aliases;
    this.strict = strict;
  }

  /** Gives a node that reads `inner` again after the input has failed, to find all that is wrong with it. */
  recovering(inner: Definition, isMember = false): PlanNode {
    this.#recovering ??= this.strict === undefined ? new Nodes(this.kinds, this.aliases, this) : this;
    return new PlanNode({ kind: "recovering", inner, isMember }, this.#recovering);
  }

  get(wanted: Definition): PlanNode {
    const definition = unwrap(wanted);
    // `t.nullable(t.string)` is written anew for each field, but is always the same.
    if (definition.kind === "nullable") return this.get(definition.inner).orNull();
    let node = this.#byDefinition.get(definition);
    if (node === undefined) {
      node = new PlanNode(definition, this);
      this.#byDefinition.set(definition, node);
    }
    return node;
  }
}

export class PlanNode {
  readonly definition: NodeDefinition;
  readonly nodes: Nodes;
  private knownChildren: readonly PlanNode[] | undefined = undefined;
  private knownFields: readonly Field[] | undefined = undefined;
  private knownStandIns: readonly (PlanNode | undefined)[] | undefined = undefined;
  private knownBuilder: Builder | undefined = undefined;
  private nullable: PlanNode | undefined = undefined;

  constructor(definition: NodeDefinition, nodes: Nodes) {
    this.definition = definition;
    this.nodes = nodes;
  }

  get children(): readonly PlanNode[] {
    this.knownChildren ??= this.nodes.kinds.childrenToRead(this);
    return this.knownChildren;
  }

  /** The fields of a struct, in the order of `children`. */
  get fields(): readonly Field[] {
    this.knownFields ??= this.definition.kind === "struct" ? fieldsOf(this.definition, this.nodes.aliases) : [];
    return this.knownFields;
  }

  get builder(): Builder {
    this.knownBuilder ??= this.nodes.kinds.builderOf(this);
    return this.knownBuilder;
  }

  /** For each field of a struct, what stands in for it when its key is missing. */
  get standIns(): readonly (PlanNode | undefined)[] {
    this.knownStandIns ??= this.fields.map(({ name, optional, default: fallback }, index) => {
      if (fallback !== undefined) return new PlanNode({ kind: "default", name, default: fallback }, this.nodes);
      if (optional || this.nodes.strict === undefined) return undefined;
      return new PlanNode({ kind: "missing", struct: this, index }, this.nodes);
    });
    return this.knownStandIns;
  }

  /** The node whose words describe this one to the core. */
  get withoutNull(): PlanNode {
    return this.definition.kind === "nullable" ? this.children[0] : this;
  }

  orNull(): PlanNode {
    if (this.definition.kind === "nullable") return this;
    this.nullable ??= new PlanNode({ kind: "nullable", inner: this.definition as Definition }, this.nodes);
    return this.nullable;
  }
}
