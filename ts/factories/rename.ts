import { invalidOption } from "../base/option-checks.ts";

function capitalize(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}

const CONVENTIONS = {
  snake_case: (words: string[]) => words.join("_"),
  "kebab-case": (words: string[]) => words.join("-"),
  camelCase: (words: string[]) => words.map((word, index) => (index === 0 ? word : capitalize(word))).join(""),
  PascalCase: (words: string[]) => words.map(capitalize).join(""),
  SCREAMING_SNAKE_CASE: (words: string[]) => words.join("_").toUpperCase(),
};

export type Rename = keyof typeof CONVENTIONS | ((field: string) => string);

/** `parseHTTPResponse2` is parse, HTTP, Response2: digits stay with the word before them. */
function wordsOf(name: string): string[] {
  // This is the pattern below for ASCII only. It spares a fresh process the loading of Unicode's tables.
  if (!/[^ -~]/.test(name)) return name.split(/[-_ ]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/);
  return name.split(/[-_ ]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u);
}

export function renamerFor(rename: Rename | undefined): (field: string) => string {
  if (rename === undefined) return (field) => field;
  if (typeof rename === "function") {
    return (field) => {
      const key = rename(field);
      if (typeof key !== "string") throw invalidOption("rename", "a function that returns a string");
      return key;
    };
  }
  if (!Object.hasOwn(CONVENTIONS, rename)) {
    throw invalidOption("rename", `a function, or one of ${Object.keys(CONVENTIONS).join(", ")}`);
  }
  return (field) => {
    // Underscores at either end, as in `_id`, belong to the name.
    const [, leading, body, trailing] = /^(_*)(.*?)(_*)$/s.exec(field) as RegExpExecArray;
    const words = wordsOf(body).map((word) => word.toLowerCase());
    return leading + CONVENTIONS[rename](words) + trailing;
  };
}
