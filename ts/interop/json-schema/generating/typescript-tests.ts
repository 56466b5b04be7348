// Writes the `test` functions of a generated module, for the rules that `t` cannot express.

import type { Keywords } from "../../../definitions/standard.ts";
import type { Form } from "../blueprints/blueprint.ts";
import { kindsOf } from "../blueprints/choices.ts";
import { cached } from "../graph.ts";
import type { SchemaNode } from "../reading/node.ts";
import { compilePattern } from "../reading/patterns.ts";
import { writeSchema } from "../reading/write-schema.ts";
import { type Clause, Clauses, spellable } from "./clauses.ts";
import { TEST_HELPERS, type TestHelper } from "./typescript-helpers.ts";
import type { Support } from "./typescript-support.ts";
import { block, literalOf, namesIn, PURE, withoutStrings } from "./typescript-syntax.ts";

function negated(test: string): string {
  const bare = withoutStrings(test);
  if (/^!\((?:[^()]|\([^()]*\))*\)$/.test(bare)) return test.slice(2, -1);
  let outside = bare;
  while (/\([^()]*\)/.test(outside)) outside = outside.replace(/\([^()]*\)/g, "");
  return outside.includes(" ") ? `!(${test})` : `!${test}`;
}

function statementsOf(clauses: readonly Clause[]): string[] {
  const under = (head: string, body: readonly Clause[]): string => block(`${head} {`, statementsOf(body), "}");
  return clauses.map((clause) => {
    if ("each" in clause) return under(`for (const ${clause.each} of ${clause.of})`, clause.body);
    if ("when" in clause) {
      const { when, ifSo, ifNot } = clause;
      if (ifSo.length === 0) return under(`if (${negated(when)})`, ifNot);
      return under(`if (${when})`, ifSo) + (ifNot.length === 0 ? "" : under(" else", ifNot));
    }
    const path = clause.path.length === 0 ? "" : `, path: [${clause.path.join(", ")}]`;
    return `if (${negated(clause.test)}) return { message: ${literalOf(clause.message)}${path} };`;
  });
}

function documentOf(nodes: readonly SchemaNode[]): Keywords {
  const names = new Map<object, string>();
  const $defs: Keywords = {};
  const schema = writeSchema(nodes, (identity, build) => {
    if (!names.has(identity)) {
      const name = `part${names.size + 1}`;
      names.set(identity, name);
      $defs[name] = build();
    }
    return { $ref: `#/$defs/${names.get(identity)}` };
  });
  return names.size === 0 ? schema : { ...schema, $defs };
}

export class Tests {
  readonly #patterns = new Map<string, string>();
  readonly #clauses = new Clauses((source) =>
    cached(this.#patterns, source, () => `pattern${this.#patterns.size + 1}`),
  );
  /** Every name that a test mentions. */
  readonly #names = new Set<string>();
  readonly #support: Support;

  constructor(support: Support) {
    this.#support = support;
  }

  /** Returns the tests that together enforce `nodes` on a value of `form`. */
  of(nodes: readonly SchemaNode[], form: Form): string[] {
    if (nodes.length === 0) return [];
    const kinds = kindsOf(form);
    const subject = { value: "value", path: [], kind: kinds.length === 1 ? kinds[0] : undefined };
    const spelt = spellable(nodes);
    const statements = statementsOf(spelt.flatMap((node) => this.#clauses.of(node, subject)));
    const names = statements.flatMap(namesIn);
    for (const name of names) {
      this.#names.add(name);
      if (Object.hasOwn(TEST_HELPERS, name)) this.#support.use(name as TestHelper);
    }
    const head = `(${names.includes("value") ? "value: unknown" : ""}) => {`;
    const rest = nodes.filter((node) => !spelt.includes(node));
    return [
      ...(statements.length === 0 ? [] : [block(head, [...statements, "return true;"], "}")]),
      ...(rest.length === 0 ? [] : [`${this.#support.use("fits")}(${literalOf(documentOf(rest))})`]),
    ];
  }

  patterns(): string[] {
    return [...this.#patterns].flatMap(([given, name]) => {
      const { source, flags } = compilePattern(given);
      return this.#names.has(name) ? `const ${name} = ${PURE} new RegExp(${literalOf(source)}, "${flags}");` : [];
    });
  }
}
