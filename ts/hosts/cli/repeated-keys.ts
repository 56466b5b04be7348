import { type Input as Json, type ParseOptions, parse, t } from "zigjson";

/** Throws `DuplicateField`, or what else is wrong. As text, no number can be out of range. */
export function checkKeys(document: Json, options?: ParseOptions): void {
  parse(t.any, document, { ...options, numbers: "string" });
}
