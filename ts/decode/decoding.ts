// The state of one pass over a value that is already parsed.

import { isObject, isPlainObject } from "../base/errors/describe.ts";
import type { Issue, JsonErrorCode } from "../base/errors/issue.ts";
import { Failure } from "../base/errors/issue.ts";
import { Flags } from "../base/generated/abi.ts";
import type { Definition } from "../definitions/definition.ts";
import type { Origins } from "../definitions/equality.ts";
import type { Settings } from "../definitions/settings.ts";

/** Gives the result for `value`, and notes what is wrong with it in `run`. `depth` more arrays and objects may open. */
export type Decoder = (value: unknown, run: Decoding, depth: number) => unknown;

export type Members = Readonly<Record<string, unknown>>;

/** Issues are found in the order of the fields, but listed in the order of the keys. So extra ones are gathered and sorted. */
const SPARE_ISSUES = 1000;

export class Decoding {
  readonly settings: Readonly<Settings>;
  readonly flags: number;
  readonly coerces: boolean;
  readonly issues: Issue[] = [];
  /** The pass ends at this many issues. An issue that ends the whole call, such as `TooDeep`, sets it to 0. */
  limit: number;
  /** How many of the issues left no value. */
  missingValues = 0;
  /** When set, only types are checked, in the order of the keys as in the core. Rules and hooks are skipped. */
  isShapeOnly = false;
  /** How many unions are trying an arm. While any is, `outcomes` caches the results of the unions within it. */
  openUnions = 0;
  outcomes: Map<object, Map<unknown, unknown>> | undefined = undefined;
  /** The value that `coerce` last wrapped in an array. A recursive type would otherwise wrap it without end. */
  wrapped: unknown = undefined;
  /** What hooks made each value from. It is recorded once a `unique` rule is met. */
  origins: Origins | undefined = undefined;

  constructor(settings: Readonly<Settings>, coerces: boolean, maxIssues: number) {
    this.settings = settings;
    this.flags = settings.flags | (coerces ? Flags.numbersFromStrings : 0);
    this.coerces = coerces;
    this.limit = maxIssues > 0 ? maxIssues + SPARE_ISSUES : 1;
  }

  has(flag: number): boolean {
    return (this.flags & flag) !== 0;
  }

  get isOver(): boolean {
    return this.issues.length >= this.limit;
  }

  /** Records an issue that leaves no value. */
  refuse(issue: Issue): undefined {
    this.issues.push(issue);
    this.missingValues++;
    if (issue.code === "TooDeep" || issue.code === "ValueTooLong") this.limit = 0;
  }

  mismatch(code: JsonErrorCode, type: Definition, value: unknown, advice?: string): undefined {
    return this.refuse({ code, path: [], type, value, advice });
  }

  tooDeep(): undefined {
    const detail = `nested more than ${this.settings.maxDepth} deep, or holds itself`;
    return this.refuse({ code: "TooDeep", path: [], detail, message: `TooDeep: ${detail}` });
  }

  /** Prepends `step` to the paths of the issues from the index `first` on. Returns whether the pass is over. */
  under(step: string | number, first: number): boolean {
    for (let index = first; index < this.issues.length; index++) this.issues[index].path.unshift(step);
    return this.isOver;
  }

  /** Runs `decode` up to its first issue, which is taken off the list and given in place of the result. */
  attempt(decode: Decoder, value: unknown, depth: number, isShapeOnly: boolean): unknown {
    const { issues, limit, missingValues, isShapeOnly: was } = this;
    const count = issues.length;
    this.limit = count + 1;
    this.isShapeOnly = isShapeOnly;
    const result = decode(value, this, depth);
    this.isShapeOnly = was;
    if (this.limit === 0) return new Failure([]);
    this.limit = limit;
    this.missingValues = missingValues;
    return issues.length === count ? result : new Failure(issues.splice(count));
  }

  /** Gives `value` as the array that `type` reads, or records an issue and gives `undefined`. */
  arrayFor(type: Definition, value: unknown, depth: number): readonly unknown[] | undefined {
    if (Array.isArray(value)) return depth > 0 ? value : this.tooDeep();
    if (value === null && this.has(Flags.looseEmpty) && type.kind !== "tuple") return [];
    if (!this.coerces || value == null || Object.is(value, this.wrapped) || depth === 0) {
      return this.mismatch("UnexpectedToken", type, value);
    }
    this.wrapped = value;
    return [value];
  }

  /** Gives `value` as the object that `type` reads, or records an issue and gives `undefined`. */
  objectFor(type: Definition, value: unknown, depth: number): Members | undefined {
    if (isObject(value) && isPlainObject(value)) return depth > 0 ? value : this.tooDeep();
    const { kind } = type;
    const isEmpty = value === null ? kind === "record" || kind === "map" : Array.isArray(value) && value.length === 0;
    const isLoose = this.has(Flags.looseEmpty) && kind !== "taggedUnion" && kind !== "discriminated";
    if (!isEmpty || !isLoose) return this.mismatch("UnexpectedToken", type, value);
    return depth > 0 || value === null ? {} : this.tooDeep();
  }
}

/** Gives the keys whose members are not `undefined`. */
export function keysOf(object: Members): string[] {
  return Object.keys(object).filter((key) => object[key] !== undefined);
}
