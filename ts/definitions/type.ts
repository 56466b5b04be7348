import type { Definition, NumberFormat } from "./definition.ts";
import type { StandardProps } from "./standard.ts";

/** Whether a struct field of this type may be missing from the result. */
export type Presence = "required" | "optional";

/**
 * Describes a JSON value and the JavaScript value `T` that it becomes. Make one with `t`.
 *
 * @example
 * const Tags: Type<string[]> = t.array(t.string);
 */
export interface Type<T = unknown, P extends Presence = Presence> {
  /** The Standard Schema interface, which checks an already parsed JSON value. */
  readonly "~standard": StandardProps<T>;
  /** For the type checker only: absent at run time. */
  readonly "~presence"?: P;
}

/**
 * The JavaScript type that a zigjson type parses to.
 *
 * @example
 * const Point = t.struct({ x: t.f64, y: t.f64 });
 * type Point = Infer<typeof Point>; // { x: number; y: number }
 */
export type Infer<Of extends Type> = Of extends Type<infer T> ? T : never;

/** One of the number types, such as `t.u8`. */
export interface NumberType<T, Format extends NumberFormat = NumberFormat> extends Type<T> {
  /** For the type checker only: absent at run time. */
  readonly "~format": Format;
}

export type Fields = { readonly [name: string]: Type };

/** What `t.struct` returns. */
export interface StructType<T, F extends Fields = Fields> extends Type<T> {
  /** For the type checker only: absent at run time. */
  readonly "~fields": F;
}

/** What `t.columns` returns. */
export interface ColumnsType<T> extends Type<T> {
  /** For the type checker only: absent at run time. */
  readonly "~columns": true;
}

/** Where a type keeps its definition. A string, so that the ESM and CommonJS builds take each other's types. */
export const DEFINITION = "~zigjson";

export function definitionOf(type: Type): Definition {
  const definition = (type as { [DEFINITION]?: Definition } | undefined)?.[DEFINITION];
  if (definition === undefined) {
    const hint = typeof type === "function" ? ": call the factory, as in t.array(t.string)" : "";
    throw new TypeError(`Expected a zigjson type, such as t.string, but got ${typeof type}${hint}`);
  }
  return definition;
}
