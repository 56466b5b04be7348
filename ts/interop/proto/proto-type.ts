import type { DescMessage, MessageShape, Registry } from "@bufbuild/protobuf";
import { checkOptionNames, invalidOption } from "../../base/option-checks.ts";
import type { Type } from "../../definitions/type.ts";
import * as t from "../../factories/index.ts";
import { cached } from "../json-schema/graph.ts";
import { anyType } from "./any.ts";
import type { Mapping } from "./fields.ts";
import { messageType } from "./message.ts";
import { wellKnownType } from "./well-known.ts";

/**
 * The options of `protoType`.
 *
 * @example
 * const options: ProtoOptions = { registry: createRegistry(UserSchema) };
 */
export interface ProtoOptions {
  /** The messages that a `google.protobuf.Any` may hold, and the extensions to read and write. */
  readonly registry?: Registry | undefined;
  /** Also writes the zero and empty values of fields that do not track presence. Default: `false`. */
  readonly emitDefaults?: boolean | undefined;
}

const NO_REGISTRY = {};
/** Caches the mappings by registry, separately for each value of `emitDefaults`. */
const mappings = { omitting: new WeakMap<object, Mapping>(), emitting: new WeakMap<object, Mapping>() };

/**
 * A type for a protobuf-es message, which reads and writes canonical proto3 JSON.
 *
 * @example
 * const User = protoType(UserSchema);
 * const user = parse(User, '{"user_id": "9007199254740993"}');
 * stringify(User, user); // '{"userId":"9007199254740993"}'
 */
export function protoType<Schema extends DescMessage>(
  schema: Schema,
  options: ProtoOptions = {},
): Type<MessageShape<Schema>> {
  checkOptionNames(options, ["registry", "emitDefaults"]);
  if (schema?.kind !== "message") throw new TypeError("protoType takes the schema of a message, such as UserSchema");
  const { registry, emitDefaults = false } = options;
  if (registry !== undefined && registry?.kind !== "registry") throw invalidOption("registry", "from createRegistry");
  if (typeof emitDefaults !== "boolean") throw invalidOption("emitDefaults", "true or false");
  const known = emitDefaults ? mappings.emitting : mappings.omitting;
  const mapping = cached(known, registry ?? NO_REGISTRY, () => createMapping(registry, emitDefaults));
  return mapping.typeOf(schema) as Type<MessageShape<Schema>>;
}

function createMapping(registry: Registry | undefined, emitDefaults: boolean): Mapping {
  const types = new WeakMap<DescMessage, Type>();
  const make = (message: DescMessage): Type =>
    message.typeName === "google.protobuf.Any"
      ? anyType(mapping)
      : (wellKnownType(message) ?? messageType(message, mapping));
  const mapping: Mapping = {
    registry,
    emitDefaults,
    typeOf(message) {
      let type = types.get(message);
      if (type === undefined) {
        // The type is made at first use, since messages may contain each other.
        type = t.recursive(() => make(message));
        types.set(message, type);
      }
      return type;
    },
  };
  return mapping;
}
