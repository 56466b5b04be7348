import { JsonError } from "../../base/errors/json-error.ts";
import { Flags } from "../../base/generated/abi.ts";
import type { StandardProps, StandardResult } from "../../definitions/standard.ts";
import type { Type } from "../../definitions/type.ts";
import { safeParseWith } from "../../read/calls.ts";
import { type Settings, settingsOf } from "../../read/settings.ts";
import { standardJsonSchema } from "./json-schema-export.ts";
import { toJsonText } from "./json-text.ts";

export function standardProps(type: Type): StandardProps<unknown> {
  return {
    version: 1,
    vendor: "zigjson",
    validate: (value) => validate(type, value),
    jsonSchema: standardJsonSchema(type),
  };
}

/** Goes through the parser, so that the rules are in one place. */
function validate(type: Type, value: unknown): StandardResult<unknown> {
  let text: string;
  try {
    text = toJsonText(value);
  } catch (error) {
    if (error instanceof JsonError) return refusal(error);
    throw error;
  }
  const settings: Settings = settingsOf({ allErrors: true });
  settings.flags |= Flags.spellsDoubles;
  const result = safeParseWith(type, text, settings);
  return result.ok ? { value: result.value } : refusal(result.error);
}

/** Without the places, which are those of a text that the caller never saw. */
function refusal(error: JsonError): StandardResult<never> {
  // The code is there for whoever asks. Frameworks send the rest to the client as it is.
  const issues = error.issues.map(({ code, message, path }) =>
    Object.defineProperty({ message, path }, "code", { value: code }),
  );
  return { issues };
}
