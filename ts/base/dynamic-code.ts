// The only place that turns text into code.

import { checkOptionNames, invalidOption } from "./option-checks.ts";

let wanted = true;
let allowedByHost: boolean | undefined;
let serial = 0;

/**
 * Sets how zigjson works in this process. With `codegen: false` it never calls `new Function`, not even to probe.
 *
 * @example
 * configure({ codegen: false }); // for a Content Security Policy that reports violations
 */
export function configure(settings: { readonly codegen?: boolean | undefined }): void {
  checkOptionNames(settings, ["codegen"]);
  if (settings.codegen === undefined) return;
  if (typeof settings.codegen !== "boolean") throw invalidOption("codegen", "true or false");
  wanted = settings.codegen;
}

/** A wider struct gets no generated code, which has a variable for each field and compares a key with each name. */
export const MOST_GENERATED_FIELDS = 40;
/** Generated functions have large stack frames, so values nested deeper than this use the shared code. */
export const MOST_GENERATED_LEVELS = 16;

/** A struct's decoder or encoder gets generated code after this many values. Tests and the fuzzer lower it. */
export const warmUp = { values: 400 };

/** Whether `generate` may be called. Whatever caches generated code keeps one cache for each answer. */
export function canGenerate(): boolean {
  if (!wanted) return false;
  allowedByHost ??= probe();
  return allowedByHost;
}

function probe(): boolean {
  // workerd allows `new Function` while a worker starts, and forbids it in every request.
  if (globalThis.navigator?.userAgent === "Cloudflare-Workers") return false;
  try {
    return new Function("return true")() === true;
  } catch {
    return false;
  }
}

/** Evaluates a function expression that sees `bindings` as constants. Users' text enters only through `literal`. */
export function generate<F>(expression: string, bindings: ReadonlyMap<string, unknown>): F {
  const constants = [...bindings.keys()].map((name, index) => `const ${name} = bound[${index}];`).join("\n");
  // Engines share type feedback between functions with equal source, so a serial number makes each source unique.
  const source = `"use strict"; // ${serial++}\n${constants}\nreturn (${expression});`;
  return new Function("bound", source)([...bindings.values()]) as F;
}

/** Gives a function that adds a value to `bindings`, and returns its name. */
export function binder(bindings: Map<string, unknown>): (value: unknown) => string {
  return (value) => {
    const name = `bound${bindings.size}`;
    bindings.set(name, value);
    return name;
  };
}

/** `text` as a string literal. Every JSON string is one, since ES2019. */
export function literal(text: string): string {
  return JSON.stringify(text);
}
