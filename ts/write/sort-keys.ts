// The option `sortKeys`. It works on finished text, so that no writer need know of it.

import { BACKSLASH, CLOSE_BRACE, COMMA, isCloser, isOpener, OPEN_BRACE, QUOTE } from "../base/ascii.ts";

/** An object that is open. */
interface Level {
  /** The text from the start of the enclosing member up to this object's opening brace. */
  readonly before: string;
  readonly members: [key: string, text: string][];
  key: string | undefined;
  /** How many arrays are open within it. */
  arrays: number;
}

/** `text` may be a piece of a document, but must not end inside an object. Members with the same key keep their order. */
export function sortKeys(text: string): string {
  const outer: (Level | undefined)[] = [];
  let level: Level | undefined;
  // The current member is `member + text.slice(copied, at)`. The objects in `member` are already sorted.
  let member = "";
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit === QUOTE) {
      const start = at;
      while (text.charCodeAt(++at) !== QUOTE) if (text.charCodeAt(at) === BACKSLASH) at++;
      if (level !== undefined) level.key ??= JSON.parse(text.slice(start, at + 1));
    } else if (unit === OPEN_BRACE) {
      outer.push(level);
      level = { before: member + text.slice(copied, at), members: [], key: undefined, arrays: 0 };
      member = "";
      copied = at + 1;
    } else if (level !== undefined && level.arrays === 0 && (unit === COMMA || unit === CLOSE_BRACE)) {
      level.members.push([level.key ?? "", member + text.slice(copied, at)]);
      level.key = undefined;
      member = unit === COMMA ? "" : `${level.before}{${joinSorted(level.members)}}`;
      copied = at + 1;
      if (unit !== COMMA) level = outer.pop();
    } else if (level !== undefined) level.arrays += +isOpener(unit) - +isCloser(unit);
  }
  return member + text.slice(copied);
}

/** Engines concatenate without copying, whereas `join` would copy a deep member again at each level. */
function joinSorted(members: Level["members"]): string {
  members.sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
  return members.reduce((joined, [, text], index) => (index === 0 ? text : `${joined},${text}`), "");
}
