import { generate, literal } from "../codegen/generate.ts";
import type { Builder } from "./state.ts";

/** How to make the values of one node. */
export interface Recipe {
  readonly build: Builder;
  /** The same as an expression that sees `build`, `words`, `floats` and `pieces`, for the slot at the sum `at`. */
  readonly inline?: (at: string, source: BuilderSource) => string;
}

/** The text of one generated builder, and the values that it refers to. */
export class BuilderSource {
  readonly #names = new Map<unknown, string>();

  bind(value: unknown): string {
    const name = this.#names.get(value) ?? `bound${this.#names.size}`;
    this.#names.set(value, name);
    return name;
  }

  read(recipe: Recipe, at: string): string {
    return recipe.inline?.(at, this) ?? `${this.bind(recipe.build)}(build, ${at})`;
  }

  compile(body: string): Builder {
    const bindings = new Map([...this.#names].map(([value, name]) => [name, value]));
    return generate(`function (build, at) { const { words, floats, pieces } = build;\n${body}\n}`, bindings);
  }
}

/** In a literal, only a computed `__proto__` is an ordinary key. */
export function propertyName(name: string): string {
  return name === "__proto__" ? `[${literal(name)}]` : literal(name);
}
