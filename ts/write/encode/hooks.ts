import { type Dictionary, put } from "../../base/objects.ts";
import type {
  CheckDefinition,
  CustomDefinition,
  Definition,
  FromTokensDefinition,
} from "../../definitions/definition.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import { checkerFor, fastPathFor } from "../../definitions/rules.ts";
import type { TokenWriter } from "../../definitions/tokens.ts";
import { type Encoder, refusedBy, within } from "./encoding.ts";

export function checkEncoder(type: CheckDefinition, encode: Encoder): Encoder {
  const { unique } = type.constraints;
  const [plainlyKeeps, check] = [fastPathFor(type.constraints), checkerFor(type)];
  const keeps: Encoder = (value, run) => {
    try {
      return check(value, undefined, run.origins) === undefined;
    } catch (thrown) {
      return refusedBy(thrown);
    }
  };
  return (value, run, depth) => {
    if (unique) run.origins ??= new Map();
    const json = encode(value, run, depth);
    return json !== undefined && (plainlyKeeps(value) || keeps(value, run, depth)) ? json : undefined;
  };
}

export function customEncoder({ stringify }: CustomDefinition, encode: Encoder): Encoder {
  return (value, run, depth) => {
    if (stringify === undefined) return undefined;
    let inner: unknown;
    try {
      inner = stringify(value, run.options);
    } catch (thrown) {
      return refusedBy(thrown);
    }
    if (value !== inner) run.origins?.set(value, inner);
    return encode(inner, run, depth);
  };
}

/** Gives the hook a writer that puts a plain value together, and throws at a piece that has no place. */
export function tokensEncoder({ stringify }: FromTokensDefinition, encoderOf: (type: Definition) => Encoder): Encoder {
  return (value, run, depth) => {
    const top: unknown[] = [];
    const open: (unknown[] | Dictionary)[] = [top];
    let key: string | undefined;
    const demand = (holds: boolean): void => {
      if (!holds) throw new TypeError("The writer cannot take this here");
    };
    const add = (json: unknown): void => {
      const container = open[open.length - 1];
      demand(
        json !== undefined && (Array.isArray(container) ? container !== top || top.length === 0 : key !== undefined),
      );
      if (Array.isArray(container)) container.push(json);
      else put(container, key as string, json);
      key = undefined;
    };
    const begin = (container: unknown[] | Dictionary): void => {
      within(depth - open.length + 1);
      add(container);
      open.push(container);
    };
    const end = (isArray: boolean): void => {
      demand(open.length > 1 && Array.isArray(open.at(-1)) === isArray && key === undefined);
      open.pop();
    };
    const writer: TokenWriter = {
      beginObject: () => begin({}),
      beginArray: () => begin([]),
      endObject: () => end(false),
      endArray: () => end(true),
      objectField(name) {
        demand(typeof name === "string" && !Array.isArray(open.at(-1)) && key === undefined);
        key = name;
      },
      write: (type, part) => add(encoderOf(definitionOf(type))(part, run, depth - open.length + 1)),
    };
    try {
      stringify?.(writer, value, run.options);
      return run.rough(open.length === 1 ? top[0] : undefined);
    } catch (thrown) {
      return refusedBy(thrown);
    }
  };
}
