// Breaks the long lines of generated TypeScript. It breaks only beside operators, commas and brackets, where a new line
// changes nothing.

import { WIDTH, withoutStrings } from "./typescript-syntax.ts";

/** A stretch of a line: all of it, or what stands between a pair of brackets. */
interface Group {
  /** `open` and `close` are the offsets of the brackets. */
  readonly open: number;
  close: number;
  readonly groups: Group[];
  /** The group's own commas and operators, outside any nested brackets. */
  readonly marks: { readonly text: string; readonly at: number }[];
}

/** Angle brackets are told from comparisons by spacing: a bracket touches the type that it holds. */
const TOKENS = /[()[\]{}]|(?<=\w)<|(?<!=|[^}] )>|,(?= )|(?<= )(?:\|\||&&|[?:|])(?= )/g;

/** The operators are listed from the lowest precedence to the highest. */
const OPERATORS = [["?", ":"], ["||"], ["&&"], ["|"]];

/** A bracket whose partner is on another line counts as plain text. */
function groupsOf(code: string): Group {
  const stack: Group[] = [{ open: -1, close: code.length, groups: [], marks: [] }];
  for (const { 0: text, index: at } of code.matchAll(TOKENS)) {
    const group = stack[stack.length - 1];
    if ("([{<".includes(text)) stack.push({ open: at, close: -1, groups: [], marks: [] });
    else if (!")]}>".includes(text)) group.marks.push({ text, at });
    else if (stack.length > 1) {
      group.close = at;
      stack.pop();
      stack[stack.length - 1].groups.push(group);
    }
  }
  return { ...stack[0], groups: stack.flatMap(({ groups }) => groups) };
}

function sizeOf({ open, close }: Group): number {
  return close - open - 1;
}

/** Picks the longest group, or its last argument if all before that fits the line, as in `t.array(t.enum([`. */
function groupToBreak(line: Group, code: string, room: number): Group | undefined {
  let group = line.groups.reduce<Group | undefined>((a, b) => (a && sizeOf(a) >= sizeOf(b) ? a : b), undefined);
  while (group !== undefined && code[group.open] === "(" && group.marks.every(({ text }) => text === ",")) {
    const last = group.groups.at(-1);
    const isMostOfIt = last !== undefined && last.close === group.close - 1 && 2 * sizeOf(last) > sizeOf(group);
    if (!isMostOfIt || last.open >= room) break;
    group = last;
  }
  return group !== undefined && sizeOf(group) > 0 ? group : undefined;
}

/** The trimmed parts of `text` from each of `places` to the next. */
function between(text: string, places: readonly number[]): string[] {
  return places.slice(1).map((end, at) => text.slice(places[at], end).trim());
}

/** Breaks `text` at one level only, and indents the inner lines. */
function broken(text: string, room: number): string[] {
  const code = withoutStrings(text);
  const line = groupsOf(code);
  for (const operators of OPERATORS) {
    const places = line.marks.flatMap((mark) => (operators.includes(mark.text) ? mark.at : []));
    if (places.length === 0) continue;
    // The first member of a union type goes on a line of its own too.
    const start = operators[0] === "|" ? code.slice(0, places[0]).search(/(?<=^[^=:([{]*[=:]) /) : -1;
    const [head, ...rest] = between(text, [0, ...(start < 0 ? [] : [start]), ...places, text.length]);
    return [head, ...rest.map((part, at) => (at === 0 && start >= 0 ? `  | ${part}` : `  ${part}`))];
  }
  const group = groupToBreak(line, code, room);
  if (group === undefined) return [text];
  const commas = group.marks.flatMap((mark) => (mark.text === "," ? mark.at + 1 : []));
  const items = between(text, [group.open + 1, ...commas, group.close]);
  const hasLastComma = commas.length > 0 && code[group.open] !== "<";
  const inner = items.map((item, at) => `  ${item}${hasLastComma && at === commas.length ? "," : ""}`);
  return [text.slice(0, group.open + 1), ...inner, text.slice(group.close)];
}

function fitted(line: string): string[] {
  const text = line.trimStart();
  if (line.length <= WIDTH || /^(\/\*\*|\*)/.test(text)) return [line];
  const margin = line.slice(0, -text.length);
  const lines = broken(text, WIDTH - margin.length);
  return lines.length === 1 ? [line] : lines.flatMap((part) => fitted(margin + part));
}

/** Breaks `code` into lines that fit the width. Doc comments, and strings or names that are too long, stay whole. */
export function withShortLines(code: string): string {
  return code.split("\n").flatMap(fitted).join("\n");
}
