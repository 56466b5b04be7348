// Which Zig type stands for each blueprint.

import { INTEGER_RANGES } from "../../../definitions/number-formats.ts";
import { Blueprint, childBlueprints, type Form } from "../blueprints/blueprint.ts";
import { declaredRange } from "../blueprints/integers.ts";
import { cached, inDependencyOrder, leadingTo, reachable } from "../graph.ts";
import type { Bound } from "../reading/node.ts";
import { freshName, Names, type Root, snakeCase } from "./names.ts";
import { chosen } from "./roots.ts";
import { canNameField, identifier } from "./zig-syntax.ts";

export const RESERVED = ["ValidationError"];
export const DYNAMIC = "std.json.Value";
export const STRING = "[]const u8";

/** With more fields than this, std.json may exceed the compiler's comptime branch quota. */
export const MANY_FIELDS = 200;

export interface IntegerType {
  readonly name: string;
  readonly range: readonly [bigint, bigint];
}

/** The narrowest integer type that holds every one of `values`. */
function integerType(values: readonly Bound[]): IntegerType {
  const isSigned = values.some((value) => value < 0);
  const magnitudes = values.map((value) => (value < 0 ? -BigInt(value) - 1n : BigInt(value)));
  const bits = magnitudes.reduce((all, magnitude) => all | magnitude, 0n).toString(2).length;
  const limit = 2n ** BigInt(bits);
  return { name: isSigned ? `i${bits + 1}` : `u${bits}`, range: [isSigned ? -limit : 0n, limit - 1n] };
}

export function integerTypeOf(form: Extract<Form, { kind: "integer" | "number" }>): IntegerType {
  const [min, max] = declaredRange(form, INTEGER_RANGES.i64);
  // With no upper bound of its own, a count is a u64 and not a u63.
  const hasSpareSignBit = form.max === undefined && min >= 0n && max.toString(2).length % 8 === 7;
  return integerType([min, hasSpareSignBit ? max + 1n : max]);
}

type EnumForm = Extract<Form, { kind: "enum" }>;

export function isZigEnum(form: Form): boolean {
  return form.kind === "enum" && form.values.every((value) => typeof value === "string" && canNameField(value));
}

/** The type of an `enum` whose values cannot be the tags of a Zig enum. */
export function listedType({ values }: EnumForm): string {
  if (values.every((value) => typeof value === "string")) return STRING;
  if (values.every((value) => typeof value === "boolean")) return "bool";
  if (values.every((value) => typeof value === "bigint" || Number.isInteger(value)))
    return integerType(values as Bound[]).name;
  return values.every((value) => typeof value === "number") ? "f64" : DYNAMIC;
}

/** A field of a struct or a union. */
export interface Slot {
  /** The field's name as a Zig identifier, quoted if necessary. */
  readonly field: string;
  readonly blueprint: Blueprint;
}

function slotsFor(wanted: readonly (readonly [text: string, blueprint: Blueprint])[]): Slot[] {
  const exact = new Set(wanted.map(([text]) => text).filter(canNameField));
  const taken = new Map([...exact].map((text) => [text, 1]));
  return wanted.map(([text, blueprint]) => {
    const name = exact.delete(text)
      ? text
      : freshName(canNameField(text) ? text : `${snakeCase(text) || "field"}_`, taken);
    return { field: identifier(name), blueprint };
  });
}

/** If every arm is an object with one key, as std.json writes a union, returns each arm's key and payload. */
export function stockArms(form: Form): (readonly [string, Blueprint])[] | undefined {
  if (form.kind !== "union" || form.arms.length > MANY_FIELDS) return undefined;
  const arms = form.arms.flatMap(({ form: arm, residue }) => {
    if (arm.kind !== "struct" || arm.isOpen || arm.members.length !== 1 || residue.length > 0) return [];
    const [{ key, blueprint, isRequired }] = arm.members;
    return isRequired && canNameField(key) ? [[key, blueprint] as const] : [];
  });
  return new Set(arms.map(([key]) => key)).size === form.arms.length ? arms : undefined;
}

function partsOf(blueprint: Blueprint): readonly Blueprint[] {
  return stockArms(blueprint.form)?.map(([, payload]) => payload) ?? childBlueprints(blueprint);
}

export class ZigTypes {
  /** The blueprints that get their own `parse` and `validate` functions. */
  readonly roots: readonly Blueprint[];
  /** Every blueprint that has a Zig type, the root first. */
  readonly blueprints: readonly Blueprint[];
  readonly #containers: ReadonlySet<Blueprint>;
  readonly #names: ReadonlyMap<Blueprint, string>;
  readonly #slots = new Map<Blueprint, readonly Slot[]>();
  /** The containers that would have infinite size if held by value. Each ranks above its parts. */
  readonly #endless: ReadonlyMap<Blueprint, number>;

  constructor(roots: readonly Root[], only: readonly string[] | undefined) {
    const all = [
      ...reachable(
        roots.map(({ blueprint }) => blueprint),
        partsOf,
      ),
    ];
    const isContainer = ({ form }: Blueprint): boolean =>
      /^(struct|union|discriminated)$/.test(form.kind) || isZigEnum(form);
    // `const List = []List` is no type in Zig, so a cycle without a container gets a union of one arm.
    const wrapped = inDependencyOrder(all, (blueprint) =>
      isContainer(blueprint) ? [] : partsOf(blueprint),
    ).cycleHeads;
    this.#containers = new Set([...all.filter(isContainer), ...wrapped]);
    this.#names = new Names(roots, (blueprint) => this.#containers.has(blueprint), RESERVED).all;
    this.roots = chosen(roots, [...this.#names], only);
    this.blueprints = [...reachable(this.roots, partsOf)];
    const heldInside = (blueprint: Blueprint): Blueprint[] =>
      this.slotsOf(blueprint).flatMap((slot) => this.#heldByValue(slot.blueprint));
    const { order, cycleHeads } = inDependencyOrder(this.#containers, heldInside);
    const endless = leadingTo(order, heldInside, (blueprint) => cycleHeads.has(blueprint));
    this.#endless = new Map(
      order.filter((blueprint) => endless.has(blueprint)).map((blueprint, rank) => [blueprint, rank]),
    );
  }

  /** A struct points to every recursive container, to stay small. A union uses a pointer only to close a cycle. */
  #needsPointer(blueprint: Blueprint, holder: Blueprint | undefined): boolean {
    const rank = this.#endless.get(blueprint);
    if (rank === undefined || holder === undefined) return false;
    return holder.form.kind === "struct" || rank >= (this.#endless.get(holder) ?? Infinity);
  }

  isContainer(blueprint: Blueprint): boolean {
    return this.#containers.has(blueprint);
  }

  nameOf(blueprint: Blueprint): string {
    return this.#names.get(blueprint) ?? blueprint.form.kind;
  }

  slotsOf(container: Blueprint): readonly Slot[] {
    return cached(this.#slots, container, () => {
      const { form } = container;
      if (form.kind === "enum") return [];
      if (form.kind === "struct") return slotsFor(form.members.map(({ key, blueprint }) => [key, blueprint]));
      if (form.kind === "discriminated") return slotsFor(form.arms.map(({ tags, blueprint }) => [tags[0], blueprint]));
      const arms = form.kind === "union" ? form.arms : [Blueprint.of(form)];
      return slotsFor(stockArms(form) ?? arms.map((arm) => [this.#armName(arm), arm]));
    });
  }

  #armName(arm: Blueprint): string {
    if (arm.name !== undefined && snakeCase(arm.name) !== "") return snakeCase(arm.name);
    return { struct: "object", record: "object", enum: "listed" }[arm.form.kind as string] ?? arm.form.kind;
  }

  #heldByValue(blueprint: Blueprint): Blueprint[] {
    if (this.isContainer(blueprint)) return [blueprint];
    const isInline = blueprint.form.kind === "nullable" || blueprint.form.kind === "tuple";
    return isInline ? childBlueprints(blueprint).flatMap((child) => this.#heldByValue(child)) : [];
  }

  /** Returns the Zig type of `blueprint`. `holder` is the container that stores it inline, if any. */
  typeOf(blueprint: Blueprint, holder?: Blueprint): string {
    const { form } = blueprint;
    if (this.isContainer(blueprint)) {
      return (this.#needsPointer(blueprint, holder) ? "*const " : "") + this.nameOf(blueprint);
    }
    switch (form.kind) {
      case "boolean":
        return "bool";
      case "string":
        return STRING;
      case "number":
        return "f64";
      case "integer":
        return integerTypeOf(form).name;
      case "enum":
        return listedType(form);
      case "array":
        return `[]const ${this.typeOf(form.element)}`;
      case "record":
        return `std.json.ArrayHashMap(${this.typeOf(form.value)})`;
      case "nullable":
        return `?${this.typeOf(form.inner, holder)}`;
      case "tuple":
        if (form.elements.length === 0) return `[0]${DYNAMIC}`;
        return `struct { ${form.elements.map((element) => this.typeOf(element, holder)).join(", ")} }`;
      default:
        return DYNAMIC;
    }
  }
}
