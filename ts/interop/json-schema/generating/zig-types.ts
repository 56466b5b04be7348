// Which Zig type stands for each shape.

import { INTEGER_RANGES } from "../../../definitions/definition.ts";
import { childShapes, type Form, Shape } from "../forms/form.ts";
import { declaredRange } from "../forms/integers.ts";
import { cached, inDependencyOrder, leadingTo, reachable } from "../graph.ts";
import type { Bound } from "../reading/node.ts";
import { freshName, nameShapes, snakeCase } from "./names.ts";
import { canNameField, identifier } from "./zig-syntax.ts";

export const RESERVED = ["ValidationError"];
export const DYNAMIC = "std.json.Value";
export const STRING = "[]const u8";

export interface IntegerType {
  readonly name: string;
  readonly range: readonly [bigint, bigint];
}

/** The narrowest integer type that holds every one of `values`. */
export function integerType(values: readonly Bound[]): IntegerType {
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
  /** Ready to be written after a dot. */
  readonly field: string;
  readonly shape: Shape;
}

function slotsFor(wanted: readonly (readonly [text: string, shape: Shape])[]): Slot[] {
  const exact = new Set(wanted.map(([text]) => text).filter(canNameField));
  const taken = new Map([...exact].map((text) => [text, 1]));
  return wanted.map(([text, shape]) => {
    const name = exact.delete(text)
      ? text
      : freshName(canNameField(text) ? text : `${snakeCase(text) || "field"}_`, taken);
    return { field: identifier(name), shape };
  });
}

/** The key and payload of each arm, where every arm is an object with one key: std.json's own form of a union. */
export function stockArms(form: Form): (readonly [string, Shape])[] | undefined {
  if (form.kind !== "union") return undefined;
  const arms = form.arms.flatMap(({ form: arm, residue }) => {
    if (arm.kind !== "struct" || arm.isOpen || arm.members.length !== 1 || residue.length > 0) return [];
    const [{ key, shape, isRequired }] = arm.members;
    return isRequired && canNameField(key) ? [[key, shape] as const] : [];
  });
  return new Set(arms.map(([key]) => key)).size === form.arms.length ? arms : undefined;
}

function partsOf(shape: Shape): readonly Shape[] {
  return stockArms(shape.form)?.map(([, payload]) => payload) ?? childShapes(shape);
}

export class ZigTypes {
  /** Every shape that has a Zig type, the root first. */
  readonly shapes: readonly Shape[];
  readonly #containers: ReadonlySet<Shape>;
  readonly #names: ReadonlyMap<Shape, string>;
  readonly #slots = new Map<Shape, readonly Slot[]>();
  /** The containers that would be endless if held by value. A container's number is above those of its parts. */
  readonly #endless: ReadonlyMap<Shape, number>;

  constructor(root: Shape) {
    this.shapes = [...reachable([root], partsOf)];
    const isContainer = ({ form }: Shape): boolean =>
      /^(struct|union|discriminated)$/.test(form.kind) || isZigEnum(form);
    // `const List = []List` is no type in Zig, so a cycle without a container gets a union of one arm.
    const wrapped = inDependencyOrder(this.shapes, (shape) => (isContainer(shape) ? [] : partsOf(shape))).cycleHeads;
    this.#containers = new Set([...this.shapes.filter(isContainer), ...wrapped]);
    this.#names = nameShapes(root, (shape) => this.#containers.has(shape), RESERVED);
    const heldInside = (shape: Shape): Shape[] => this.slotsOf(shape).flatMap((slot) => this.#heldByValue(slot.shape));
    const { order, cycleHeads } = inDependencyOrder(this.#containers, heldInside);
    const endless = leadingTo(order, heldInside, (shape) => cycleHeads.has(shape));
    this.#endless = new Map(order.filter((shape) => endless.has(shape)).map((shape, rank) => [shape, rank]));
  }

  /** Structs point to all of these, which keeps them small. A union does only where it closes a cycle. */
  #needsPointer(shape: Shape, holder: Shape | undefined): boolean {
    const rank = this.#endless.get(shape);
    if (rank === undefined || holder === undefined) return false;
    return holder.form.kind === "struct" || rank >= (this.#endless.get(holder) ?? Infinity);
  }

  isContainer(shape: Shape): boolean {
    return this.#containers.has(shape);
  }

  nameOf(shape: Shape): string {
    return this.#names.get(shape) ?? shape.form.kind;
  }

  slotsOf(container: Shape): readonly Slot[] {
    return cached(this.#slots, container, () => {
      const { form } = container;
      if (form.kind === "enum") return [];
      if (form.kind === "struct") return slotsFor(form.members.map(({ key, shape }) => [key, shape]));
      if (form.kind === "discriminated") return slotsFor(form.arms.map(({ tags, shape }) => [tags[0], shape]));
      const arms = form.kind === "union" ? form.arms : [Shape.of(form)];
      return slotsFor(stockArms(form) ?? arms.map((arm) => [this.#armName(arm), arm]));
    });
  }

  #armName(arm: Shape): string {
    if (arm.name !== undefined && snakeCase(arm.name) !== "") return snakeCase(arm.name);
    return { struct: "object", record: "object", enum: "listed" }[arm.form.kind as string] ?? arm.form.kind;
  }

  #heldByValue(shape: Shape): Shape[] {
    if (this.isContainer(shape)) return [shape];
    const isInline = shape.form.kind === "nullable" || shape.form.kind === "tuple";
    return isInline ? childShapes(shape).flatMap((child) => this.#heldByValue(child)) : [];
  }

  /** The type of `shape`, as a part of the container `holder` if it lies in that one's memory. */
  typeOf(shape: Shape, holder?: Shape): string {
    const { form } = shape;
    if (this.isContainer(shape)) {
      return (this.#needsPointer(shape, holder) ? "*const " : "") + this.nameOf(shape);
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
