// Says what is wrong with text that is not JSON, and what it probably is instead.

import type { Issue } from "../../base/errors/issue.ts";
import { mismatch } from "../../base/errors/issue.ts";
import { quote } from "../../base/errors/printable.ts";
import { Expected } from "../../base/generated/abi.ts";
import type { Site } from "./site.ts";

const EXPECTED: Readonly<Record<number, string>> = {
  [Expected.value]: "a value",
  [Expected.valueOrBracket]: 'a value or "]"',
  [Expected.key]: "a key in double quotes",
  [Expected.keyOrBrace]: 'a key in double quotes or "}"',
  [Expected.colon]: '":"',
  [Expected.commaOrBracket]: '"," or "]"',
  [Expected.commaOrBrace]: '"," or "}"',
  [Expected.digit]: "a digit",
  [Expected.literal]: "true, false or null",
  [Expected.stringContent]: "the rest of the string",
  [Expected.end]: "the end of the input",
};

/** Stands for the fault's place in the text that the patterns below see. */
const HERE = "\uffff";

const EMBEDDED = "Pass embedded to parse or parsePartials, to find the JSON in it";

/** Patterns around the fault, outside any string. The first that matches names the cause. */
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^\s*\uffff<\?xml/i, "This looks like XML, not JSON"],
  [/^\s*\uffff<think/i, `This looks like the reasoning of a language model. ${EMBEDDED}`],
  [/^\s*\uffff<[!a-z]/i, "This looks like an HTML page, not JSON: check the URL and the status of the response"],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the first byte of gzip is one
  [/^\uffff\x1f\ufffd/, "This looks like gzip: decompress it first, with DecompressionStream or node:zlib"],
  [/^\s*\uffff```/, `This looks like a Markdown code fence. ${EMBEDDED}`],
  [/^\s*\[\uffffobject Object/, "This is an object that was turned into text without JSON.stringify"],
  [/^(\uffff(\)]}'|while)|f\uffffor)/, "Pass skipPrefix to read it"],
  [/\uffff'/, "JSON has no single quotes: strings and keys take double quotes. Python writes JSON with json.dumps"],
  [/\uffff[“”„‘’«»]/, 'These are curly quotes, as a word processor types them: JSON takes straight ones (")'],
  [
    /\uffff(None|True|False)\b/,
    "This is one of Python's literals: JSON has null, true and false, as json.dumps writes them",
  ],
  [/\uffff(NaN|Infinity)\b/, "JSON has no NaN or Infinity. Pass nonFiniteNumbers to read them"],
  [/\uffff(\/[/*])/, "This looks like a comment. Pass jsonc to allow comments; a block comment must be closed"],
  [/[^\s,[{]\s*,\s*\uffff[\]}]/, "This follows a trailing comma. Remove it, or pass jsonc"],
  [/\d,\uffff\d|^\s*-?\d+\uffff,\d/, "This looks like a decimal comma: JSON numbers take a point"],
  [/(^|[^\d.])0\uffff\d/, "A JSON number has no leading zero"],
  [/\uffff[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/, "This is an invisible character that JSON does not count as space"],
  [/^\s*([a-z]{0,4}\uffff\p{L}|[a-z]{1,4}\uffff[ ,.]|\uffff[*#])/u, `This looks like prose. ${EMBEDDED}`],
];

function causeAt(site: Site): string | undefined {
  const { before, after, expected } = site;
  if (expected === Expected.stringContent) {
    if (/\\(u[\da-f]{0,3})?$/i.test(before.slice(-5)) && /(^|[^\\])(\\\\)*\\(u\w{0,3})?$/.test(before.slice(-64))) {
      return "This is not a valid escape. A backslash itself is written twice";
    }
    return `A control character in a string must be escaped; or the closing quote is missing${/^[\t\n\r]/.test(after) ? '. Pass controlCharacters: "allow" to read it' : ""}`;
  }
  const trimmed = before.trimEnd();
  const lead = trimmed.slice(-64) + (trimmed === before ? "" : " ");
  const around = lead.replaceAll(HERE, "?") + HERE + after.replaceAll(HERE, "?");
  return CAUSES.find(([pattern]) => pattern.test(around))?.[1];
}

function tokenAt({ after }: Site): string {
  return quote(/^(?:[A-Za-z]\w*|.)/su.exec(after)?.[0] ?? "");
}

export function explainSyntax(site: Site): Issue {
  return mismatch("SyntaxError", EXPECTED[site.expected], tokenAt(site), causeAt(site));
}

export function explainEnd(site: Site): Issue {
  const isEmpty = site.path.length === 0 && site.expected === Expected.value;
  return mismatch(
    "UnexpectedEndOfInput",
    EXPECTED[site.expected],
    "the end of the input",
    isEmpty ? "The input is empty" : "It may have been cut short",
  );
}

export function explainTrailing(site: Site): Issue {
  const startsValue = /^[[{"\d-]|^(true|false|null)/.test(site.after);
  const reader =
    /[\r\n][ \t]*$/.test(site.before.slice(-64)) && !/[\r\n]/.test(site.before.trim())
      ? "This looks like NDJSON: read it with parseLines"
      : "Read a run of documents with parseSequence";
  const advice = startsValue ? `${reader} from zigjson/stream, or pass allowTrailingData` : undefined;
  return mismatch("TrailingData", EXPECTED[Expected.end], tokenAt(site), causeAt(site) ?? advice);
}

export function explainEncoding({ byte = 0 }: Site): Issue {
  const advice =
    'Pass invalidUtf8: "replace" to read it. If the input is in a legacy code page, name it, as in encoding: "windows-1252"';
  return mismatch("InvalidUtf8", "UTF-8", `the byte 0x${byte.toString(16).toUpperCase()}`, advice);
}
