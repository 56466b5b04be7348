import { AliasCache, type AliasTable } from "../definitions/aliases.ts";
import { type Definition, type StructDefinition, unwrap } from "../definitions/definition.ts";
import { armsOf, fieldsOf, type TaggedArms } from "../definitions/fields.ts";
import type { FieldAliases } from "../definitions/options.ts";
import { classesOf } from "../definitions/traits.ts";
import { definitionOf, type Type } from "../definitions/type.ts";
import { checkAliasesApply, reachableFrom } from "../definitions/walk.ts";
import type { Writer } from "./output.ts";
import {
  arrayWriter,
  columnsWriter,
  mapWriter,
  numbersWriter,
  recordWriter,
  setWriter,
  tupleWriter,
  typedArrayWriter,
} from "./writers/collections.ts";
import { checkWriter, customWriter, fromTokensWriter } from "./writers/hooks.ts";
import { numberWriter, plainRangeOf } from "./writers/numbers.ts";
import { doubtfulArms } from "./writers/overlap.ts";
import { readsBackAs } from "./writers/read-back.ts";
import {
  enumWriter,
  nullableWriter,
  writeBool,
  writeBytes,
  writeDate,
  writeNull,
  writeText,
  writeVoid,
} from "./writers/scalars.ts";
import { sortsOf } from "./writers/sorts.ts";
import { structWriter } from "./writers/structs.ts";
import { discriminatedWriter, fallbackWriter, taggedUnionWriter } from "./writers/tagged.ts";
import { unionWriter } from "./writers/union.ts";
import { writeAny, writeLazyValue, writeRaw } from "./writers/untyped.ts";

/** Makes the writers of definitions, once each, for one set of aliases. */
export class Compiler {
  readonly #aliases: AliasTable | undefined;
  readonly #writers = new WeakMap<Definition, Writer>();

  constructor(aliases: AliasTable | undefined) {
    this.#aliases = aliases;
  }

  readonly writerOf = (definition: Definition): Writer => {
    let writer = this.#writers.get(definition);
    if (writer === undefined) {
      writer = this.#make(definition);
      this.#writers.set(definition, writer);
    }
    return writer;
  };

  #make(definition: Definition): Writer {
    const { writerOf } = this;
    switch (definition.kind) {
      case "number":
        return numberWriter(definition);
      case "enum":
        return enumWriter(definition);
      case "array": {
        const element = unwrap(definition.element);
        const write = writerOf(definition.element);
        return element.kind === "number" ? numbersWriter(write, plainRangeOf(element)) : arrayWriter(write);
      }
      case "set":
        return setWriter(writerOf(definition.element));
      case "typedArray":
        return typedArrayWriter(definition.format, writerOf(definition.element));
      case "tuple":
        return tupleWriter(definition.elements.map(writerOf));
      case "record":
        return recordWriter(writerOf(definition.value));
      case "map": {
        const hooked = [...reachableFrom(definition.key)].some(({ kind }) => kind === "custom");
        return mapWriter(writerOf(definition.key), writerOf(definition.value), hooked);
      }
      case "struct":
        return this.#struct(definition);
      case "columns":
        return columnsWriter(
          definition.row.declared.map(({ name }) => name),
          writerOf(definition.row),
        );
      case "taggedUnion":
        return taggedUnionWriter(this.#arms(definition.arms));
      case "discriminated": {
        const { tag, fallback } = definition;
        const other = fallback && fallbackWriter(writerOf(fallback), readsBackAs(definition, this.#aliases));
        return discriminatedWriter(tag, this.#aliases?.get(tag)?.[0] ?? tag, this.#arms(armsOf(definition)), other);
      }
      case "union": {
        const doubtful = doubtfulArms(definition.arms);
        const arms = definition.arms.map((arm, index) => ({
          write: writerOf(arm),
          doubtful: doubtful[index],
          sorts: sortsOf(arm),
        }));
        return unionWriter(arms, readsBackAs(definition, this.#aliases));
      }
      case "nullable":
        return nullableWriter(writerOf(definition.inner));
      case "optional":
      case "field":
      case "meta":
        return writerOf(definition.inner);
      case "recursive":
        return this.#deferred(definition);
      case "check":
        return checkWriter(definition, writerOf(definition.inner));
      case "custom":
        return customWriter(definition, writerOf(definition.inner));
      case "fromTokens":
        return fromTokensWriter(definition, writerOf);
      default:
        return LEAVES[definition.kind];
    }
  }

  #struct(definition: StructDefinition): Writer {
    const fields = fieldsOf(definition, this.#aliases);
    const writers = fields.map((field) => this.writerOf(field.definition));
    return structWriter(fields, writers, definition.unknownFields === "keep");
  }

  #arms(arms: TaggedArms): ReadonlyMap<unknown, Writer> {
    return new Map(arms.map(([tag, arm]) => [tag, this.writerOf(arm)]));
  }

  /** The target may be the very writer that is being made, so it is looked up at the first call. */
  #deferred(definition: Definition): Writer {
    // Throws if the type reaches itself without an array or an object in between.
    classesOf(definition);
    let write: Writer | undefined;
    return (out, value) => {
      write ??= this.writerOf(unwrap(definition));
      return write(out, value);
    };
  }
}

const LEAVES = {
  bool: writeBool,
  string: writeText,
  null: writeNull,
  void: writeVoid,
  bytes: writeBytes,
  date: writeDate,
  any: writeAny,
  raw: writeRaw,
  value: writeLazyValue,
};

const known = /* @__PURE__ */ new WeakMap<Definition, AliasCache<Writer>>();
/** Without aliases, types share the writers of their common parts. */
let plainCompiler: Compiler | undefined;

export function compilerFor(aliases: AliasTable | undefined): Compiler {
  if (aliases !== undefined) return new Compiler(aliases);
  plainCompiler ??= new Compiler(undefined);
  return plainCompiler;
}

export function writerFor(type: Type, fieldAliases: FieldAliases | undefined): Writer {
  const root = definitionOf(type);
  let cache = known.get(root);
  if (cache === undefined) {
    cache = new AliasCache((aliases) => {
      if (aliases !== undefined) checkAliasesApply(root, aliases);
      return compilerFor(aliases).writerOf(root);
    });
    known.set(root, cache);
  }
  return cache.get(fieldAliases);
}
