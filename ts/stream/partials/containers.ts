// The arrays and objects that are still open, each with its finished members. They assemble only the regular cases. For
// anything else, such as a missing or a repeated key, the core reads their text and decides.

import { isSameInAnyCase } from "../../base/ascii.ts";
import { Class, Flags } from "../../base/generated/abi.ts";
import { type Dictionary, put } from "../../base/objects.ts";
import { unquote } from "../../base/unicode.ts";
import { armsOf } from "../../definitions/arms.ts";
import type { CheckDefinition, Definition } from "../../definitions/definition.ts";
import { fewestElements, spellPrimitive } from "../../definitions/fields.ts";
import { type Checker, checkerFor } from "../../definitions/rules.ts";
import type { Settings } from "../../definitions/settings.ts";
import { classesOf, refusesNull } from "../../definitions/traits.ts";
import type { PlanNode } from "../../read/plan/nodes.ts";

/** Stands where there is no value, since `undefined` is one. */
export const NOTHING: unique symbol = Symbol("nothing");

/** The node that reads one `Class` of JSON value for a type, and the rules around it, the innermost first. */
export interface Target {
  readonly node: PlanNode;
  readonly rules: readonly CheckDefinition[];
}

/** Looks through checks, and through unions that have only one arm for such a value. */
export function targetOf(node: PlanNode, wanted: number, rules: readonly CheckDefinition[] = []): Target {
  const { definition } = node;
  if (definition.kind === "check") return targetOf(node.children[0], wanted, [definition, ...rules]);
  if (definition.kind === "nullable") return targetOf(node.children[0], wanted, rules);
  const arms = definition.kind === "union" ? node.children.filter((arm) => mayRead(arm, wanted)) : [];
  return arms.length === 1 ? targetOf(arms[0], wanted, rules) : { node, rules };
}

/** A number type counts as reading strings too, since an option may allow that. */
function mayRead({ definition }: PlanNode, wanted: number): boolean {
  const kin = wanted === Class.string ? Class.number : 0;
  return (classesOf(definition as Definition) & (wanted | kin)) !== 0;
}

const checkers = /* @__PURE__ */ new WeakMap<CheckDefinition, Checker>();

export abstract class Container {
  protected target: Target;
  protected readonly settings: Readonly<Settings>;
  protected isRegular = true;
  /** What a snapshot costs, in keys to copy. */
  width = 0;

  constructor(target: Target, settings: Readonly<Settings>) {
    this.target = target;
    this.settings = settings;
  }

  /** Starts the member at this index or key, and returns its type, or `undefined` if it is to be passed over. */
  abstract begin(step: string | number, isNull: boolean): PlanNode | undefined;
  /** Finishes that member. */
  abstract add(value: unknown): void;
  /** Makes a new value from the finished members and what has arrived of the unfinished one. */
  abstract snapshot(unfinished: unknown): unknown;
  protected abstract assemble(): unknown;

  /** Returns the whole value, or `NOTHING` if only the core can make it or say what is wrong. */
  finish(): unknown {
    try {
      const value = this.isRegular ? this.assemble() : NOTHING;
      return value !== NOTHING && this.target.rules.every((rules) => this.#obeys(value, rules)) ? value : NOTHING;
    } catch {
      // A hook threw. It will throw again when the core reads the text, and that error has a position.
      return NOTHING;
    }
  }

  #obeys(value: unknown, rules: CheckDefinition): boolean {
    const check = checkers.get(rules) ?? checkerFor(rules);
    checkers.set(rules, check);
    return check(value, this.settings.options) === undefined;
  }

  protected giveUp(): undefined {
    this.isRegular = false;
  }
}

/** Copying this many array elements takes as long as copying one key. */
const ELEMENTS_PER_KEY = 64;

/** An array or a tuple. */
class List extends Container {
  readonly #elements: unknown[] = [];

  begin(index: number): PlanNode | undefined {
    const { node } = this.target;
    if (node.definition.kind === "any") return node;
    if (node.definition.kind !== "tuple") return node.children[0];
    return node.children.at(index) ?? (node.definition.rest ? node.children.at(-1) : this.giveUp());
  }

  add(value: unknown): void {
    this.#elements.push(value);
    this.width += 1 / ELEMENTS_PER_KEY;
  }

  snapshot(unfinished: unknown): unknown {
    return this.#elements.concat(unfinished === NOTHING ? [] : [unfinished]);
  }

  protected assemble(): unknown {
    const { definition } = this.target.node;
    // The meaning of an empty array may depend on the options, so the core reads it.
    return this.#elements.length < (definition.kind === "tuple" ? fewestElements(definition) || 1 : 1)
      ? NOTHING
      : this.#elements;
  }
}

/** A record, or an object in `t.any`. */
class Members extends Container {
  protected readonly members: Dictionary = {};
  #name = "";

  begin(key: string): PlanNode | undefined {
    const { node } = this.target;
    return this.beginAs(key, node.definition.kind === "any" ? node : node.children[0]);
  }

  protected beginAs(name: string, node: PlanNode): PlanNode | undefined {
    this.#name = name;
    return Object.hasOwn(this.members, name) ? this.giveUp() : node;
  }

  add(value: unknown): void {
    put(this.members, this.#name, value);
    this.width++;
  }

  snapshot(unfinished: unknown): unknown {
    const copy = { ...this.members };
    if (unfinished !== NOTHING) put(copy, this.#name, unfinished);
    return copy;
  }

  protected assemble(): unknown {
    return this.members;
  }
}

class Struct extends Members {
  /** Whether `nullAsMissing` drops a `null` in the current member. */
  #dropsNull = false;

  override add(value: unknown): void {
    // The key may still be repeated, so the core reads the whole struct and decides.
    if (value === null && this.#dropsNull) this.giveUp();
    else super.add(value);
  }

  override begin(key: string, isNull?: boolean): PlanNode | undefined {
    const { fields, children, definition } = this.target.node;
    let index = fields.findIndex(({ keys }) => keys.includes(key));
    if (index < 0) index = fields.findIndex(({ keys }) => matchesByCase(keys, key, this.settings));
    if (index >= 0) {
      const field = fields[index];
      this.#dropsNull =
        isNull === true &&
        (this.settings.flags & Flags.nullAsMissing) !== 0 &&
        field.optional &&
        refusesNull(field.definition);
      return this.beginAs(field.name, this.#dropsNull ? children[index].orNull() : children[index]);
    }
    this.#dropsNull = false;
    const isIgnored = (this.settings.flags & Flags.ignoreUnknownFields) !== 0;
    const policy = (definition.kind === "struct" && definition.unknownFields) || (isIgnored ? "ignore" : "error");
    if (policy === "ignore") return undefined;
    const isKept = policy === "keep" && !fields.some(({ name }) => name === key);
    return isKept ? this.beginAs(key, children[fields.length]) : this.giveUp();
  }

  /** The fields in the order of the type, and then the members that are kept. */
  protected override assemble(): unknown {
    const { members } = this;
    const { fields } = this.target.node;
    if (fields.some(({ name, optional }) => !optional && !Object.hasOwn(members, name))) return NOTHING;
    const struct: Dictionary = {};
    for (const { name, default: fallback } of fields) {
      if (Object.hasOwn(members, name)) put(struct, name, members[name]);
      else if (fallback !== undefined) put(struct, name, fallback.make());
    }
    return { ...struct, ...members };
  }
}

export function matchesByCase(keys: readonly string[], key: string, { flags }: Readonly<Settings>): boolean {
  return (flags & Flags.ignoreKeyCase) !== 0 && keys.some((each) => isSameInAnyCase(each, key));
}

/** Returns `undefined` for a type whose values are shown only when they are whole. */
export function containerFor(target: Target, isArray: boolean, settings: Readonly<Settings>): Container | undefined {
  const { definition } = target.node;
  const { kind } = definition;
  if (isArray) return kind === "any" || kind === "array" || kind === "tuple" ? new List(target, settings) : undefined;
  if (kind === "struct") return new Struct(target, settings);
  const isRecord = kind === "any" || (kind === "record" && !definition.skippedKeys && !definition.key);
  return isRecord ? new Members(target, settings) : undefined;
}

/** The arm that the JSON text `tag` names, if `target` is a discriminated union that lists it. */
export function armFor({ node, rules }: Target, tag: string): Target | undefined {
  if (node.definition.kind !== "discriminated") return undefined;
  const spelt = tag.startsWith('"') ? spellPrimitive(unquote(tag)) : tag;
  const index = armsOf(node.definition).findIndex(([json]) => spellPrimitive(json) === spelt);
  return index < 0 ? undefined : targetOf(node.children[index], Class.object, rules);
}

/** The arms that read objects, if `target` is a `t.union`. */
export function objectArmsOf({ node, rules }: Target): Target[] {
  if (node.definition.kind !== "union") return [];
  return node.children
    .filter((arm) => mayRead(arm, Class.object))
    .flatMap((arm) => {
      const target = targetOf(arm, Class.object, rules);
      return target.node.definition.kind === "union" ? objectArmsOf(target) : [target];
    });
}

/** The literal or enum that a struct has under `key`. */
export function tagAt({ node }: Target, key: string): PlanNode | undefined {
  const field = node.children[node.fields.findIndex(({ keys }) => keys.includes(key))];
  return field?.definition.kind === "enum" ? field : undefined;
}
