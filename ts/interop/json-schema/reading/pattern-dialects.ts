// Schemas are often written for PCRE, Python, Java or Go. JavaScript would compile their `\A` as the letter A.

/** Matches `\Q...\E`, a character class (with any POSIX classes in it), `\x{...}`, or any other escape. */
const TOKENS = /\\Q.*?(?:\\E|$)|\[\^?(?:\](?=(?:\\.|[^[\]\\])*\]))?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\\x\{\w+\}|\\./gs;
const CLASS_TOKENS = /^\[\^?\]?|\[:\^?\w+:\]|\\Q.*?\\E|\\x\{\w+\}|\\./gs;

/** Java's intersection, .NET's subtraction, and POSIX's equivalence and collating classes. */
const SET_OPERATION = /&&\[|(?<!\\)-\[(?!:)[^\]]+\](?=\])|\[([=.])\w+\1\]/;

const ANYWHERE = new Map([
  ["\\a", "\\x07"],
  ["\\e", "\\x1b"],
]);

/** Dialects differ on whether `\Z` allows a final line break. `$` accepts only what all of them accept. */
const OUTSIDE_CLASS = new Map([
  ["\\A", "^"],
  ["\\z", "$"],
  ["\\Z", "$"],
  ["\\R", "(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])"],
]);

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: "A-Za-z0-9",
    alpha: "A-Za-z",
    ascii: "\\x00-\\x7f",
    blank: "\\t-\\t\\x20-\\x20",
    cntrl: "\\x00-\\x1f\\x7f-\\x7f",
    digit: "0-9",
    graph: "!-~",
    lower: "a-z",
    print: "\\x20-~",
    punct: "!-\\/:-@\\[-`{-~",
    space: "\\t-\\r\\x20-\\x20",
    upper: "A-Z",
    word: "\\w",
    xdigit: "0-9A-Fa-f",
  }).map(([name, ranges]) => [`[:${name}:]`, ranges]),
);

/** These escapes have a meaning in some other dialect, but JavaScript would read each as a plain letter. */
const FOREIGN_ESCAPE = /^\\[ACEGHIKLMNRUVXYZghilmoyz]$/;

/** Translates other dialects' syntax in a pattern that the flag `u` refuses. Throws if there is no equivalent. */
export function fromOtherDialects(source: string): string {
  const [operation] = SET_OPERATION.exec(source) ?? [];
  if (operation !== undefined) throw new SyntaxError(`JavaScript has no ${operation} in a class`);
  return source.replace(TOKENS, (token) => {
    if (token[0] !== "[") return OUTSIDE_CLASS.get(token) ?? respell(token);
    return token.replace(CLASS_TOKENS, (part, at: number) =>
      // A `]` that comes first in a class is a literal member, unless it also ends the class.
      at === 0 ? (part === token ? part : part.replace("]", "\\]")) : (POSIX_CLASSES.get(part) ?? respell(part)),
    );
  });
}

function respell(token: string): string {
  if (token[0] === "[" || FOREIGN_ESCAPE.test(token)) throw new SyntaxError(`JavaScript has no ${token}`);
  if (token.startsWith("\\x{")) return `\\u${token.slice(2)}`;
  if (!token.startsWith("\\Q")) return ANYWHERE.get(token) ?? token;
  const quoted = token.slice(2).replace(/\\E$/, "");
  return quoted.replace(/[$()*+\-./?[\\\]^{|}]/g, (sign) => `\\x${sign.charCodeAt(0).toString(16)}`);
}
