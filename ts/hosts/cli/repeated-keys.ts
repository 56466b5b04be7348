import { type Input as Json, type ParseOptions, parse, t } from "zigjson";

/** Throws `DuplicateField`, or any other fault. Numbers are read as text, so that none can be out of range. */
export function checkKeys(document: Json, options?: ParseOptions): void {
  parse(t.any, document, { ...options, numbers: "string" });
}
