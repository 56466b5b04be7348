import { Failure, messageOf } from "../../base/errors/issue.ts";
import { withRule } from "../../base/errors/json-error.ts";
import { decodeWith } from "../../decode/calls.ts";
import { withExpected } from "../../decode/errors.ts";
import { settingsOf } from "../../definitions/settings.ts";
import type { StandardProps, StandardResult } from "../../definitions/standard.ts";
import type { Type } from "../../definitions/type.ts";
import { standardJsonSchema } from "./json-schema-export.ts";

export function standardProps(type: Type): StandardProps<unknown> {
  const settings = settingsOf(Object.freeze({ allErrors: true }));
  return {
    version: 1,
    vendor: "zigjson",
    validate: (value) => resultOf(decodeWith(type, value, settings, false)),
    jsonSchema: standardJsonSchema(type),
  };
}

function resultOf(outcome: unknown): StandardResult<unknown> {
  if (!(outcome instanceof Failure)) return { value: outcome };
  const issues = outcome.issues.map((issue) => {
    const shown = { message: messageOf(withExpected(issue)), path: issue.path };
    // The code is not enumerable, since frameworks send an issue to the client as it is.
    return withRule(Object.defineProperty(shown, "code", { value: issue.code }), issue.rule);
  });
  return { issues };
}
