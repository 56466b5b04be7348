// Generates the source of a quick test that a value fits a simple type and needs no conversion. Generated decoders and
// encoders use these tests in place of calls, which the engine could not inline.

import { literal } from "../base/dynamic-code.ts";
import { type CheckDefinition, type Definition, unwrap } from "./definition.ts";
import { inUse } from "./kinds-in-use.ts";
import { INTEGER_RANGES } from "./number-formats.ts";
import { SHORTEST_OVERFLOW } from "./patterns.ts";
import { RULES, rulesIn } from "./rules.ts";

/** Makes a value known to the code, and gives its name there. */
export type Bind = (value: unknown) => string;

const MOST_LISTED = 12;

/** A test of the variable `v`, or `undefined` if the type is not simple. Where it is false, the value may still fit. */
export function inlineTest(definition: Definition, v: string, bind: Bind): string | undefined {
  const type = unwrap(definition);
  switch (type.kind) {
    case "string":
      return `typeof ${v} === "string"`;
    case "bool":
      return `typeof ${v} === "boolean"`;
    case "number": {
      const [min, max] = INTEGER_RANGES[type.format as "int"] ?? [];
      if (type.quoted || (type.format !== "f64" && typeof min !== "number")) return undefined;
      const range = min === undefined ? `isFinite(${v})` : `isInteger(${v}) && ${v} >= ${min} && ${v} <= ${max}`;
      return `Number.${range} && !Object.is(${v}, -0)`;
    }
    case "enum": {
      const { members } = type;
      const isPlain = members.every(({ value, json }) => typeof json === "string" && value === json);
      if (!isPlain || members.length > MOST_LISTED) return undefined;
      return `(${members.map(({ json }) => `${v} === ${literal(json as string)} || `).join("")}false)`;
    }
    case "nullable": {
      const inner = inlineTest(type.inner, v, bind);
      return inner && `(${v} === null || ${inner})`;
    }
    case "check":
      return inUse.check ? withRules(type, v, bind) : undefined;
    default:
      return undefined;
  }
}

function withRules({ inner, constraints }: CheckDefinition, v: string, bind: Bind): string | undefined {
  const tests = rulesIn(constraints).map((name) => {
    const [{ subject, operator, holds }, limit] = [RULES[name], constraints[name]];
    if (subject === "ordered" && operator) return `typeof ${v} === "number" && ${v} ${operator} ${bind(limit)}`;
    // Lengths count characters, and a character is one or two UTF-16 units, so the minimum is doubled to be safe.
    const units = name === "minLength" ? 2 * Math.ceil(limit as number) - 1 : limit;
    if (subject === "length") return `typeof ${v} === "string" && ${v}.length ${operator} ${bind(units)}`;
    const call = name === "format" ? `${bind(constraints.format?.test)}(${v})` : `${bind(holds)}(${v}, ${bind(limit)})`;
    return subject === "string"
      ? `typeof ${v} === "string" && ${v}.length < ${SHORTEST_OVERFLOW} && ${call}`
      : undefined;
  });
  tests.unshift(inlineTest(inner, v, bind));
  return constraints.test || tests.includes(undefined) ? undefined : tests.join(" && ");
}
