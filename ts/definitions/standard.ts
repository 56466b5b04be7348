// The Standard Schema interface (https://standardschema.dev), restated so that the package needs no dependency.

import type { BrokenRule, JsonErrorCode } from "../base/errors/issue.ts";

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly PropertyKey[] | undefined;
  readonly code?: JsonErrorCode;
  readonly rule?: BrokenRule | undefined;
}

export type StandardResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

export interface StandardJsonSchemaOptions {
  readonly target: string;
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

export interface StandardJsonSchema {
  readonly input: (options: StandardJsonSchemaOptions) => Record<string, unknown>;
  readonly output: (options: StandardJsonSchemaOptions) => Record<string, unknown>;
}

/** The members of one JSON Schema object. */
export type Keywords = Record<string, unknown>;

/** The JSON Schema document that is being written. */
export interface SchemaExport {
  readonly isDraft7: boolean;
  /** A `$ref` to what `build` gives, which is called once for each `identity`. */
  reference(identity: object, build: () => Keywords): Keywords;
}

export interface StandardProps<T, In = unknown> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (value: unknown) => StandardResult<T>;
  readonly jsonSchema: StandardJsonSchema;
  readonly types?: { readonly input: In; readonly output: T } | undefined;
}
