// The values of a filter, and their comparison.

import { OPEN_BRACE, OPEN_BRACKET, QUOTE } from "../../base/ascii.ts";
import type { LazyDocument } from "../lazy-document.ts";
import { compareNumbers, compareStrings } from "./order.ts";
import type { Comparator, Scalar } from "./syntax.ts";

/** A scalar, the entry of an array or an object, or the RFC's Nothing. */
export type Datum = Scalar | number | undefined;

const LETTER_A = 0x61;

export function datumAt({ tape }: LazyDocument, entry: number): Datum {
  const first = tape.firstByte(entry);
  if (first === OPEN_BRACKET || first === OPEN_BRACE) return entry;
  if (first === QUOTE) return { kind: "string", text: tape.string(entry) };
  return { kind: first >= LETTER_A ? "word" : "number", text: tape.raw(entry) };
}

export function compare(document: LazyDocument, left: Datum, comparator: Comparator, right: Datum): boolean {
  switch (comparator) {
    case "==":
      return areEqual(document, left, right);
    case "!=":
      return !areEqual(document, left, right);
    case "<":
      return isLess(left, right);
    case ">":
      return isLess(right, left);
    case "<=":
      return isLess(left, right) || areEqual(document, left, right);
    case ">=":
      return isLess(right, left) || areEqual(document, left, right);
  }
}

function isLess(left: Datum, right: Datum): boolean {
  if (typeof left !== "object" || typeof right !== "object" || left.kind !== right.kind) return false;
  if (left.kind === "word") return false;
  return (left.kind === "number" ? compareNumbers : compareStrings)(left.text, right.text) < 0;
}

function areEqual(document: LazyDocument, left: Datum, right: Datum): boolean {
  if (typeof left === "number" && typeof right === "number") return areDeeplyEqual(document, left, right);
  if (typeof left !== "object" || typeof right !== "object") return left === right;
  if (left.kind !== right.kind) return false;
  return left.kind === "number" ? compareNumbers(left.text, right.text) === 0 : left.text === right.text;
}

/**
 * This cannot be `areEqual` of definitions/equality.ts, which needs built values and takes `NaN` to equal itself. It
 * stops on the tape at the first difference, where building `$` for each candidate would make `$[?@ == $]` quadratic.
 */
function areDeeplyEqual(document: LazyDocument, leftRoot: number, rightRoot: number): boolean {
  const { tape } = document;
  const pending = [[leftRoot, rightRoot]];
  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const [left, right] = [datumAt(document, pair[0]), datumAt(document, pair[1])];
    if (typeof left !== "number" || typeof right !== "number") {
      if (areEqual(document, left, right)) continue;
      return false;
    }
    if (tape.firstByte(left) !== tape.firstByte(right) || document.count(left) !== document.count(right)) return false;
    const members = tape.firstByte(left) === OPEN_BRACE ? document.members(left) : document.elements(left).entries();
    for (const [step, entry] of members) {
      const other = document.child(right, step);
      if (other === undefined) return false;
      pending.push([entry, other]);
    }
  }
  return true;
}
