import { quote } from "./errors/printable.ts";
import { closestName } from "./errors/spelling.ts";

export function unknownOption(name: string, known: readonly string[]): TypeError {
  const guess = closestName(name, known);
  const hint = guess === undefined ? `the options are ${known.join(", ")}` : `did you mean ${quote(guess)}?`;
  return new TypeError(`Unknown option ${quote(name)}: ${hint}`);
}

export function invalidOption(name: string, expected: string): TypeError {
  return new TypeError(`The option ${name} must be ${expected}`);
}

/** Refuses a misspelt option, which would otherwise do nothing in silence. */
export function checkOptionNames(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) throw new TypeError("Options must be an object");
  for (const name in options) if (!known.includes(name)) throw unknownOption(name, known);
}
