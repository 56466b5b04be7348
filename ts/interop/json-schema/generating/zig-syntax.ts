// A schema's text enters generated Zig only through these functions. Each writes what `zig fmt` would.

import { printable, quote } from "../../../base/errors/printable.ts";
import { type Bound, unsupported } from "../reading/node.ts";
import { commentLines, indent } from "./names.ts";

const KEYWORDS =
  /^(addrspace|align|allowzero|and|anyframe|anytype|asm|break|callconv|catch|comptime|const|continue|defer|else|enum|errdefer|error|export|extern|fn|for|if|inline|linksection|noalias|noinline|nosuspend|opaque|or|orelse|packed|pub|resume|return|struct|suspend|switch|test|threadlocal|try|union|unreachable|var|volatile|while)$/;

const ESCAPES: Readonly<Record<string, string>> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

export function stringLiteral(text: string): string {
  if (/\p{Cs}/u.test(text)) throw unsupported(`std.json cannot read ${quote(text)}, which holds a lone surrogate`);
  const characters = [...text].map((character) => {
    if (Object.hasOwn(ESCAPES, character)) return ESCAPES[character];
    if (printable(character) === character) return character;
    const code = character.codePointAt(0) ?? 0;
    return code < 0x80 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u{${code.toString(16)}}`;
  });
  return `"${characters.join("")}"`;
}

/** The declarations that a generated type may have. They share one namespace with its fields. */
const METHODS = ["validate", "jsonParse", "jsonParseFromValue", "jsonStringify"];

export function canNameField(text: string): boolean {
  return text !== "" && text !== "_" && !text.includes("\0") && !METHODS.includes(text);
}

export function identifier(text: string): string {
  return /^[A-Za-z_]\w*$/.test(text) && !KEYWORDS.test(text) ? text : `@${stringLiteral(text)}`;
}

/** Adds a decimal point, since Zig refuses an integer literal that a float cannot hold exactly. */
export function floatLiteral(number: Bound): string {
  return String(number).replace(/^-?\d+$/, "$&.0");
}

export function docComment(description: string | undefined): string[] {
  return commentLines(description).map((line) => `/// ${line}`.trimEnd());
}

export function block(head: string, body: readonly string[], tail = ""): string {
  return body.length === 0 ? `${head} {}${tail}` : [`${head} {`, ...indent(body, "    "), `}${tail}`].join("\n");
}

/** Writes `head{a}` or `head{ a, b }`, spaced as `zig fmt` does. */
export function initializer(head: string, items: readonly string[]): string {
  return items.length < 2 ? `${head}{${items}}` : `${head}{ ${items.join(", ")} }`;
}
