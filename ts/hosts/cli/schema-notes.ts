// Tells of keywords that do not do what their author is likely to think.

import { note } from "./terminal.ts";

const HOLDS_SCHEMAS =
  /^((all|any|one)Of|not|if|then|else|items|additionalItems|contains|additionalProperties|propertyNames)$/;
const HOLDS_NAMED_SCHEMAS = /^(properties|patternProperties|definitions|\$defs|dependencies)$/;
const ASSERTS =
  /^(type|enum|const|required|pattern|uniqueItems|multipleOf|(min|max)(imum|Length|Items|Properties)|exclusiveM..imum|properties|patternProperties|dependencies)$/;
const SINCE_2019 = /^(dependent(Required|Schemas)|(min|max)Contains|unevaluated(Items|Properties)|prefixItems)$/;
const SINCE_6 = /^(const|contains|propertyNames|if)$/;
const MAX_NOTES = 5;

function remarksOn(schema: object, draft: string): string[] {
  const list = (test: (keyword: string) => boolean): string => Object.keys(schema).filter(test).join(", ");
  if ("$ref" in schema) {
    const ignored = list((keyword) => ASSERTS.test(keyword) || HOLDS_SCHEMAS.test(keyword));
    return ignored
      ? [`draft ${draft} ignores ${ignored} beside $ref: to have both hold, move the $ref into allOf`]
      : [];
  }
  const [unknown, borrowed] = [list((key) => SINCE_2019.test(key)), draft === "4" && list((key) => SINCE_6.test(key))];
  return [
    ...(unknown ? [`draft ${draft} ignores ${unknown}: name draft 2020-12 in $schema`] : []),
    ...(borrowed ? [`draft 4 has no ${borrowed}, which other tools may ignore; here it is enforced`] : []),
  ];
}

export function noteIgnoredKeywords(file: string, document: unknown, defaultDraft: string | undefined): void {
  const stated = (document as { $schema?: unknown }).$schema;
  const draft = stated === undefined ? defaultDraft : /draft-0([467])\//.exec(String(stated))?.[1];
  if (draft === undefined || draft === "2020-12") return;
  const notes: string[] = [];
  // The loop also meets the places that are added while it runs.
  const places = new Map<unknown, string>([[document, "#"]]);
  for (const [schema, pointer] of places) {
    if (typeof schema !== "object" || schema === null) continue;
    notes.push(...remarksOn(schema, draft).map((remark) => `in ${pointer}, ${remark}`));
    for (const [keyword, value] of Object.entries(schema)) {
      const isTable = HOLDS_NAMED_SCHEMAS.test(keyword) || (HOLDS_SCHEMAS.test(keyword) && Array.isArray(value));
      if (!isTable && HOLDS_SCHEMAS.test(keyword)) places.set(value, `${pointer}/${keyword}`);
      for (const [key, child] of isTable ? Object.entries(value ?? {}) : []) {
        places.set(child, `${pointer}/${keyword}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`);
      }
    }
  }
  for (const text of notes.slice(0, MAX_NOTES)) note(file, text);
  if (notes.length > MAX_NOTES) note(file, `and ${notes.length - MAX_NOTES} more such places`);
}
