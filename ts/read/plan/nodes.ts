// A type under one set of aliases, as nodes. Each is worked out when it is first needed, and types share theirs.

import type { AliasTable } from "../../definitions/aliases.ts";
import {
  type Definition,
  type EnumDefinition,
  type FieldDefault,
  type Unwrapped,
  unwrap,
} from "../../definitions/definition.ts";
import { type Field, fieldsOf } from "../../definitions/fields.ts";
import { childrenOf } from "../../definitions/walk.ts";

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
    this.knownChildren ??= partsOf(this.definition).map((part) => this.nodes.get(part));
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

const RAW: Definition = { kind: "raw" };
const STRING: Definition = { kind: "string" };

function partsOf(definition: NodeDefinition): readonly Definition[] {
  switch (definition.kind) {
    case "default":
      return [];
    case "fromTokens":
      return [RAW];
    case "set":
    case "typedArray":
    case "columns":
      return [{ kind: "array", element: childrenOf(definition)[0] }];
    case "record":
      return [STRING, definition.value];
    case "map":
      return [asKey(definition.key), definition.value];
    default:
      return childrenOf(definition);
  }
}

/** The same values, read from between the quotes of a key. */
function asKey(key: Definition): Definition {
  const definition = unwrap(key);
  const spelt = (members: EnumDefinition["members"]): EnumDefinition["members"] =>
    members.map(({ value, json }) => ({ value, json: String(json) }));
  switch (definition.kind) {
    case "number":
      return { ...definition, quoted: true };
    case "bool":
      return { kind: "enum", members: spelt([true, false].map((value) => ({ value, json: value }))) };
    case "enum":
      return { ...definition, members: spelt(definition.members) };
    case "check":
    case "custom":
      return { ...definition, inner: asKey(definition.inner) };
    default:
      return definition;
  }
}
