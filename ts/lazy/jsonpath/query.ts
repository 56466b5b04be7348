import { ANY } from "../../definitions/definition.ts";
import { definitionOf } from "../../definitions/definition-of.ts";
import type { Input, ParseOptions } from "../../definitions/options.ts";
import { type Settings, settingsOf } from "../../definitions/settings.ts";
import { needsArena } from "../../definitions/traits.ts";
import type { Type } from "../../definitions/type.ts";
import { planFor } from "../../read/plan/plan.ts";
import { withDocument } from "../borrow.ts";
import { inherit } from "../inherit.ts";
import type { LazyDocument } from "../lazy-document.ts";
import { positionOf, Value } from "../value.ts";
import { Evaluation } from "./evaluate.ts";
import { parseQuery } from "./parser.ts";
import { pathsOf, valuesOf } from "./results.ts";
import type { Query } from "./syntax.ts";

/**
 * The options of parsing, and the type of the matches.
 *
 * @example
 * const options: QueryOptions<bigint> = { type: t.u64, jsonc: true };
 */
export interface QueryOptions<T = unknown> extends ParseOptions {
  /** What every match is read as. Default: `t.any`. */
  readonly type?: Type<T> | undefined;
}

/**
 * A query that has been checked, for any number of documents.
 *
 * @example
 * const ids: CompiledPath = compilePath("$..id");
 */
export interface CompiledPath {
  /** The query as it was written. */
  readonly text: string;
  /** The matches, as `query` gives them. */
  query<T = unknown>(from: Value | Input, options?: QueryOptions<T>): T[];
  /** Their normalized paths, as `queryPaths` gives them. */
  queryPaths(from: Value | Input, options?: QueryOptions): string[];
}

const OWN_OPTIONS = ["type"];

type Finish<T> = (document: LazyDocument, nodes: readonly number[], settings: Readonly<Settings>, root: number) => T;

function run<T>(syntax: Query, from: Value | Input, own: Readonly<Settings>, finish: Finish<T>): T {
  const evaluate = (document: LazyDocument, root: number, settings: Readonly<Settings>): T =>
    finish(document, new Evaluation(document, root).select(syntax.segments, root), settings, root);
  if (!(from instanceof Value)) return withDocument(from, own, (document) => evaluate(document, 0, own));
  const { document, entry } = positionOf(from);
  const settings = inherit(own, document.settings);
  return evaluate(document.under(settings), entry, settings);
}

/**
 * Checks a query once. A bad one is `InvalidPath`.
 *
 * @example
 * const cheap = compilePath("$.books[?@.price < 10].title");
 * for (const body of bodies) console.log(cheap.query(body, { type: t.string }));
 */
export function compilePath(text: string): CompiledPath {
  if (typeof text !== "string") throw new TypeError('A query must be a string, such as "$..id"');
  const syntax = parseQuery(text);
  return {
    text,
    query<T>(from: Value | Input, options?: QueryOptions<T>): T[] {
      const own = settingsOf(options, OWN_OPTIONS);
      const definition = options?.type == null ? ANY : definitionOf(options.type);
      if (planFor(definition, own.aliases).hasLazyValues && !(from instanceof Value)) throw needsArena();
      return run(
        syntax,
        from,
        own,
        (document, nodes, settings) => valuesOf(document, nodes, definition, settings) as T[],
      );
    },
    queryPaths: (from, options) =>
      run(syntax, from, settingsOf(options, OWN_OPTIONS), (document, nodes, _, root) => pathsOf(document, nodes, root)),
  };
}

function compiled(path: string | CompiledPath): CompiledPath {
  return typeof (path as CompiledPath | undefined)?.query === "function"
    ? (path as CompiledPath)
    : compilePath(path as string);
}

/**
 * The values that an RFC 9535 query selects. The whole of an input is checked, and only the matches are built.
 *
 * @example
 * const ids = query(bytes, "$..id", { type: t.u64 }); // bigint[]
 */
export function query<T = unknown>(from: Value | Input, path: string | CompiledPath, options?: QueryOptions<T>): T[] {
  return compiled(path).query(from, options);
}

/**
 * The normalized paths of what a query selects, in the same order as its values.
 *
 * @example
 * queryPaths('{"a": [{"id": 1}]}', "$..id"); // ["$['a'][0]['id']"]
 */
export function queryPaths(from: Value | Input, path: string | CompiledPath, options?: QueryOptions): string[] {
  return compiled(path).queryPaths(from, options);
}
