// Leads from a type to its definition, and to what each stage has compiled from that.

import type { Definition } from "./definition.ts";
import type { Type } from "./type.ts";

/** The key of a type's definition. It is a string and no symbol, so that the ESM and CommonJS builds can share types. */
export const DEFINITION = "~zigjson";

/** Every type of this build extends this class. The caches are private fields, so they work on a frozen type too. */
export class TypeBase {
  #plans: unknown = undefined;
  #decoders: unknown = undefined;
  #writers: unknown = undefined;
  #encoder: unknown = undefined;

  /** Caches `find(type)` on the type, unless that is from another build. Each stage has a copy, so V8 can inline it. */
  static plans<Plans>(type: Type, find: (type: Type) => Plans): Plans {
    if (typeof type !== "object" || type === null || !(#plans in type)) return find(type);
    type.#plans ??= find(type);
    return type.#plans as Plans;
  }

  static decoders<Decoders>(type: Type, find: (type: Type) => Decoders): Decoders {
    if (typeof type !== "object" || type === null || !(#decoders in type)) return find(type);
    type.#decoders ??= find(type);
    return type.#decoders as Decoders;
  }

  static encoder<Encoder>(type: Type, find: (type: Type) => Encoder): Encoder {
    if (typeof type !== "object" || type === null || !(#encoder in type)) return find(type);
    type.#encoder ??= find(type);
    return type.#encoder as Encoder;
  }

  static writers<Writers>(type: Type, find: (type: Type) => Writers): Writers {
    if (typeof type !== "object" || type === null || !(#writers in type)) return find(type);
    type.#writers ??= find(type);
    return type.#writers as Writers;
  }
}

export function definitionOf(type: Type): Definition {
  const definition = (type as { [DEFINITION]?: Definition } | undefined)?.[DEFINITION];
  if (definition === undefined) {
    const hint = typeof type === "function" ? ": call the factory, as in t.array(t.string)" : "";
    throw new TypeError(`Expected a zigjson type, such as t.string, but got ${typeof type}${hint}`);
  }
  return definition;
}
