// A type under one set of aliases, as nodes. Each is worked out when it is first needed, and types share theirs.

import type { AliasTable } from "../../definitions/aliases.ts";
import { type Definition, type FieldDefault, type Unwrapped, unwrap } from "../../definitions/definition.ts";
import { type Field, fieldsOf } from "../../definitions/fields.ts";
import { partsToRead } from "../kinds.ts";

/** Stands for the missing key of a field with a default. */
interface DefaultDefinition {
  readonly kind: "default";
  readonly name: string;
  readonly default: FieldDefault;
}

export type NodeDefinition = Unwrapped | DefaultDefinition;

/** The nodes under one set of aliases. */
export class Nodes {
  readonly aliases: AliasTable | undefined;
  readonly #byDefinition = new WeakMap<Definition, PlanNode>();

  constructor(aliases: AliasTable | undefined) {
    this.aliases = aliases;
  }

  get(wanted: Definition): PlanNode {
    const definition = unwrap(wanted);
    // `t.nullable(t.string)` is written anew for each field, but is always the same.
    if (definition.kind === "nullable") return this.get(definition.inner).orNull(definition);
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
  private readonly nodes: Nodes;
  private knownChildren: readonly PlanNode[] | undefined = undefined;
  private knownFields: readonly Field[] | undefined = undefined;
  private nullable: PlanNode | undefined = undefined;

  constructor(definition: NodeDefinition, nodes: Nodes) {
    this.definition = definition;
    this.nodes = nodes;
  }

  get children(): readonly PlanNode[] {
    this.knownChildren ??= partsToRead(this.definition).map((part) => this.nodes.get(part));
    return this.knownChildren;
  }

  /** Of a struct, in the order of `children`. */
  get fields(): readonly Field[] {
    this.knownFields ??= this.definition.kind === "struct" ? fieldsOf(this.definition, this.nodes.aliases) : [];
    return this.knownFields;
  }

  orNull(definition: Unwrapped): PlanNode {
    if (this.definition.kind === "nullable") return this;
    this.nullable ??= new PlanNode(definition, this.nodes);
    return this.nullable;
  }

  defaultOf(field: Field): PlanNode | undefined {
    return field.default && new PlanNode({ kind: "default", name: field.name, default: field.default }, this.nodes);
  }
}
