import type { FieldDefault } from "../definitions/definition.ts";

export function toDefault(value: unknown): FieldDefault {
  if (typeof value === "function") return { make: value as () => unknown, isHook: true };
  return { make: copierOf(value), isHook: false };
}

/** Takes `value` apart once, and returns a function that puts a fresh one together. */
function copierOf(value: unknown): () => unknown {
  if (typeof value !== "object" || value === null) return () => value;
  if (Array.isArray(value)) {
    const elements = value.map(copierOf);
    return elements.length === 0 ? () => [] : () => elements.map((copy) => copy());
  }
  if (ArrayBuffer.isView(value) && "length" in value) {
    // `value.slice()` would not copy a Buffer, whose slice shares the bytes.
    const slice = (array: unknown): unknown => Uint8Array.prototype.slice.call(array);
    const original = slice(value);
    return () => slice(original);
  }
  // The tag is tested, since `instanceof` fails across realms.
  const tag = Object.prototype.toString.call(value);
  if (tag === "[object Date]") {
    const time = (value as Date).getTime();
    return () => new Date(time);
  }
  if (tag === "[object Set]" || tag === "[object Map]") {
    const contents = copierOf([...(value as Iterable<unknown>)]) as () => [unknown, unknown][];
    return tag === "[object Set]" ? () => new Set(contents()) : () => new Map(contents());
  }
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || Object.getPrototypeOf(prototype) === null) {
    const entries = copierOf(Object.entries(value)) as () => [string, unknown][];
    return () => Object.fromEntries(entries());
  }
  throw new TypeError("A default that is an instance of a class cannot be copied: pass a function that makes it");
}
