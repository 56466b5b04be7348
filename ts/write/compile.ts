import { AliasCache, type AliasTable } from "../definitions/aliases.ts";
import { armsOf, hidesTag } from "../definitions/arms.ts";
import { compiler } from "../definitions/compiler.ts";
import { type Definition, type DiscriminatedDefinition, type TaggedArms, unwrap } from "../definitions/definition.ts";
import { definitionOf, TypeBase } from "../definitions/definition-of.ts";
import { fieldsOf } from "../definitions/fields.ts";
import { childrenOf } from "../definitions/kinds.ts";
import { inUse } from "../definitions/kinds-in-use.ts";
import type { FieldAliases } from "../definitions/options.ts";
import { traitsOf } from "../definitions/traits.ts";
import type { Type } from "../definitions/type.ts";
import { checkAliasesApply, reachableFrom } from "../definitions/walk.ts";
import { dropsUndefined } from "./encode/collections.ts";
import { encoderOf } from "./encode/compile.ts";
import { HandOver } from "./hand-over.ts";
import type { Writer } from "./output.ts";
import {
  arrayWriter,
  columnsWriter,
  keyedRecordWriter,
  mapWriter,
  numbersWriter,
  recordWriter,
  setWriter,
  tupleWriter,
  typedArrayWriter,
} from "./writers/collections.ts";
import { checkWriter, customWriter, fromTokensWriter } from "./writers/hooks.ts";
import { isQuoted, numberWriter, plainRangeOf, withoutQuotes } from "./writers/numbers.ts";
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
import { type UnionArm, unionWriter } from "./writers/union.ts";
import { writeAny, writeLazyValue, writeRaw, writeSource } from "./writers/untyped.ts";

/** Makes the writers of definitions, once each, for one set of aliases. */
export class Compiler {
  readonly #aliases: AliasTable | undefined;
  readonly writerOf = compiler((definition): Writer => this.#make(definition));

  constructor(aliases: AliasTable | undefined) {
    this.#aliases = aliases;
  }

  #make(definition: Definition): Writer {
    const { writerOf } = this;
    const parts = childrenOf(definition).map(writerOf);
    const [part] = parts;
    switch (definition.kind) {
      case "bool":
        return writeBool;
      case "string":
        return writeText;
      case "null":
        return writeNull;
      case "void":
        return writeVoid;
      case "number":
        return numberWriter(definition);
      case "enum":
        return enumWriter(definition);
      case "bytes":
        return inUse.bytes && writeBytes;
      case "date":
        return inUse.date && writeDate;
      case "any":
        return writeAny;
      case "raw":
        return inUse.raw && writeRaw;
      case "withSource":
        return inUse.withSource && writeSource;
      case "value":
        return writeLazyValue;
      case "array": {
        const element = unwrap(definition.element);
        return element.kind === "number" ? numbersWriter(part, plainRangeOf(element)) : arrayWriter(part);
      }
      case "set":
        return inUse.set && setWriter(part);
      case "typedArray":
        return inUse.typedArray && typedArrayWriter(definition.format, part);
      case "tuple":
        return inUse.tuple && tupleWriter(definition, parts);
      case "record": {
        const drops = dropsUndefined(definition.value);
        return inUse.map && definition.key ? keyedRecordWriter(part, parts[1], drops) : recordWriter(part, drops);
      }
      case "map": {
        const hooked = [...reachableFrom(definition.key)].some(({ kind }) => kind === "custom");
        return inUse.map && mapWriter(part, parts[1], dropsUndefined(definition.value), hooked);
      }
      case "struct":
        return structWriter(fieldsOf(definition, this.#aliases), parts);
      case "columns":
        return (
          inUse.columns &&
          columnsWriter(
            definition.row.declared.map(({ name }) => name),
            part,
          )
        );
      case "taggedUnion":
        return inUse.taggedUnion && taggedUnionWriter(this.#arms(definition.arms));
      case "discriminated":
        return inUse.discriminated && this.#discriminated(definition);
      case "union":
        return inUse.union && this.#union(definition, definition.arms);
      case "nullable":
        return nullableWriter(part);
      case "optional":
      case "field":
      case "meta":
      case "recursive":
        return part;
      case "check":
        return inUse.check && checkWriter(definition, part);
      case "custom":
        return inUse.custom && customWriter(definition, part);
      case "fromTokens":
        return inUse.fromTokens && fromTokensWriter(definition, writerOf);
    }
  }

  #discriminated(union: DiscriminatedDefinition): Writer {
    const keyOf = (name: string): string => this.#aliases?.get(name)?.[0] ?? name;
    const hidden = armsOf(union).flatMap(([, arm]) => (hidesTag(arm) ? arm : []));
    return discriminatedWriter(union.tag, keyOf(union.tag), {
      arms: this.#arms(armsOf(union)),
      other: union.fallback && fallbackWriter(union, this.writerOf(union.fallback), keyOf),
      hidden: hidden.length > 0 ? this.#union(union, hidden) : undefined,
    });
  }

  #union(union: Definition, types: readonly Definition[]): Writer {
    const doubtful = doubtfulArms(types);
    const arms = types.flatMap((type, index): UnionArm[] => {
      const reachable = [...reachableFrom(type)];
      const encode = reachable.includes(union) ? encoderOf(type) : undefined;
      const arm = { write: this.writerOf(type), doubtful: doubtful[index], sorts: sortsOf(type), encode };
      // A quoted number may read back as an earlier arm's string. So the arm is also tried without quotes, which it reads too.
      return arm.doubtful && reachable.some(isQuoted) ? [arm, { ...arm, write: withoutQuotes(arm.write) }] : [arm];
    });
    return unionWriter(arms, readsBackAs(union, this.#aliases));
  }

  #arms(arms: TaggedArms): ReadonlyMap<unknown, Writer> {
    return new Map(arms.map(([tag, arm]) => [tag, this.writerOf(arm)]));
  }
}

/** How the values of one type are written. */
interface Writers {
  readonly byAliases: AliasCache<Writer>;
  handOver?: HandOver;
}

const known = /* @__PURE__ */ new WeakMap<Definition, Writers>();
/** Without aliases, types share the writers of their common parts. */
let plainCompiler: Compiler | undefined;

export function compilerFor(aliases: AliasTable | undefined): Compiler {
  if (aliases !== undefined) return new Compiler(aliases);
  plainCompiler ??= new Compiler(undefined);
  return plainCompiler;
}

function writersOf(type: Type): Writers {
  const root = definitionOf(type);
  const writers = known.get(root) ?? {
    byAliases: new AliasCache((aliases) => {
      // This throws for a type that is malformed.
      traitsOf(root);
      if (aliases !== undefined) checkAliasesApply(root, aliases);
      return compilerFor(aliases).writerOf(root);
    }),
  };
  known.set(root, writers);
  return writers;
}

export function writerFor(type: Type, fieldAliases: FieldAliases | undefined): Writer {
  return TypeBase.writers(type, writersOf).byAliases.get(fieldAliases);
}

export function handOverFor(type: Type): HandOver {
  const writers = TypeBase.writers(type, writersOf);
  writers.handOver ??= new HandOver(definitionOf(type));
  return writers.handOver;
}
