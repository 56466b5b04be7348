// Helper types that public signatures use, but users cannot import. The build copies each into the declarations that
// need it, so that the type checker spells it out in a user's own declarations.

import type { Presence, Type } from "./type.ts";

/** What the type checker knows of a field's key: its literal name, and whether a default stands in for it. */
export type KeyFacts<Name extends string, HasDefault extends boolean> = {
  /** For the type checker only: absent at run time. */
  readonly "~key"?: { readonly name: Name; readonly hasDefault: HasDefault };
};

/** A type whose `KeyFacts`, if it has any, are inferred as `Key`. */
export type Keyed<Of, Key> = Of & { readonly "~key"?: Key };

/** The `KeyFacts` that a wrapper such as `t.optional` passes on from the type within it. */
export type KeyFactsFrom<Key> = Key extends { name: infer Name extends string; hasDefault: infer Has extends boolean }
  ? KeyFacts<Name, Has>
  : unknown;

/** Marks the result of `t.custom`. If that is an arm of `t.discriminated`, the union adds no tag to its value. */
export type Hooked = {
  /** For the type checker only: absent at run time. */
  readonly "~hooked": true;
};

/** An optional type is an intersection, so that a generic function over `Type<T>` infers `T | undefined` for it. */
export type WithPresence<T, P extends Presence, In> = [P] extends ["optional"]
  ? Type<T, "optional", In> & { readonly "~presence"?: "optional" }
  : Type<T, P, In>;

/** `T` with nothing mutable about it, which is all that writing needs. */
export type Frozen<T> = T extends CallableFunction | Date | ArrayBufferView
  ? T
  : T extends ReadonlyMap<infer Key, infer Member>
    ? ReadonlyMap<Frozen<Key>, Frozen<Member>>
    : T extends ReadonlySet<infer Element>
      ? ReadonlySet<Frozen<Element>>
      : T extends string | number | bigint | boolean
        ? T
        : { readonly [Key in keyof T]: Frozen<T[Key]> };

/** What may be written as a `Type<T>`. */
export type Writable<T> = NoInfer<T | Frozen<T>>;

/** What a `test` returns: `true` to pass, or what was expected, or a message for the sender and the field at fault. */
export type Verdict =
  boolean | string | { readonly message: string; readonly path?: readonly (string | number)[] | undefined };

/** What `t.meta` says of a type, for exported schemas. */
export type Meta = {
  /** Names the type in an exported schema. */
  readonly id?: string | undefined;
  readonly title?: string | undefined;
  readonly description?: string | undefined;
  /** The examples are JSON values, not parsed results. */
  readonly examples?: readonly unknown[] | undefined;
  readonly deprecated?: boolean | undefined;
};

/** What has arrived of a `T`: any field may be missing, at any depth. */
export type Unfinished<T> = T extends
  | string
  | number
  | bigint
  | boolean
  | CallableFunction
  | Date
  | ArrayBufferView
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>
  ? T
  : T extends readonly (infer Element)[]
    ? number extends T["length"]
      ? Unfinished<Element>[]
      : { [Index in keyof T]?: Unfinished<T[Index]> }
    : T extends object
      ? { [Key in keyof T]?: Unfinished<T[Key]> }
      : T;
