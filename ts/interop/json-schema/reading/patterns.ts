// JSON Schema's patterns have the flag `u`, but many real ones have escapes such as `\_`, which that flag forbids.

/** Other engines take `\pL` for `\p{L}`. */
const SHORT_PROPERTIES = /\\([pP])([CLMNPSZ])|\\./gs;

/** Matches a character class, an escape, a quantifier in braces, or a literal bracket. */
const TOKENS = /\[(?:\\.|[^\]\\])*\]|\\[pPu]\{[^}]*\}|\\.|\{\d+(?:,\d*)?\}|[{}\]]/gs;

export function isUnicodeSyntax(source: string): boolean {
  try {
    return new RegExp(source, "u").unicode;
  } catch {
    return false;
  }
}

/** Rewrites an escape such as `\_` or `\@`, which stands for the character itself, as a hex escape. */
function respellEscape(token: string): string {
  return /^\\[ !"#%&',\-:;<=>@_`~]$/.test(token) ? `\\x${token.charCodeAt(1).toString(16)}` : token;
}

/** Escapes a hyphen beside `\w` and the like, as in `[\w-.]`, where it is literal and makes no range. */
function respellClass(text: string): string {
  const atoms = text.slice(text[1] === "^" ? 2 : 1, -1).match(/\\[pP]\{[^}]*\}|\\.|./gs) ?? [];
  const isSet = (atom: string | undefined): boolean => /^\\(?:[dsw]$|p\{)/i.test(atom ?? "");
  for (let at = 0; at + 2 < atoms.length; at++) {
    if (atoms[at + 1] !== "-") continue;
    if (isSet(atoms[at]) || isSet(atoms[at + 2])) {
      for (const place of [at, at + 1, at + 2]) if (atoms[place] === "-") atoms[place] = "\\-";
    }
    at += 2;
  }
  return `${text[1] === "^" ? "[^" : "["}${atoms.map(respellEscape).join("")}]`;
}

/** The same pattern in the syntax of the flag `u`, if that syntax can say it. */
export function inUnicodeSyntax(source: string): string | undefined {
  if (isUnicodeSyntax(source)) return source;
  const braced = source.replace(SHORT_PROPERTIES, (token, sign, name) => (name ? `\\${sign}{${name}}` : token));
  const respelt = braced.replace(TOKENS, (token) => {
    if (token.length === 1) return `\\${token}`;
    return token[0] === "[" ? respellClass(token) : respellEscape(token);
  });
  return isUnicodeSyntax(respelt) ? respelt : undefined;
}

/** A pattern that matches "" matches any text, unless it uses `$`, a word boundary or a lookaround. */
export function matchesAnyText(source: string): boolean {
  return !/\$|\\[bB]|\(\?<?[=!]/.test(source) && compilePattern(source).test("");
}

export function compilePattern(source: string): RegExp {
  try {
    return new RegExp(source, "u");
  } catch (error) {
    const respelt = inUnicodeSyntax(source);
    if (respelt !== undefined) return new RegExp(respelt, "u");
    // Without the flag `u`, `\p{L}` and `\u{41}` would silently match a literal letter and braces.
    if (source.match(/\\.[{A-Z]?/gs)?.some((escaped) => /^\\(?:[pP].|u\{)/.test(escaped))) throw error;
    return new RegExp(source);
  }
}
