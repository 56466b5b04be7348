// Shows a fault under the editor, and marks its place in the text.

import { byId, element } from "./elements.ts";
import type { Fault } from "./messages.ts";
import { offerOptionFor } from "./options.ts";

const editor = byId<HTMLTextAreaElement>("text");
const marks = byId("marks");
let marked: { readonly start: number; readonly end: number } | undefined;

/** Columns count characters other than a byte order mark, and a string is indexed by code units. */
function indexOf(text: string, { line, column }: Fault): number | undefined {
  const lines = text.split("\n", line);
  if (line === 0 || lines.length < line) return undefined;
  const skipped = column - 1 + (line === 1 && text.startsWith("\ufeff") ? 1 : 0);
  const before = [...(lines.pop() as string)].slice(0, skipped);
  if (before.length < skipped) return undefined;
  return lines.reduce((sum, { length }) => sum + length + 1, 0) + before.join("").length;
}

export function clearMark(): void {
  marked = undefined;
  marks.replaceChildren();
}

function mark(text: string, start: number): void {
  const [token] = /^(?:"(?:[^"\\\n]|\\.)*"|[\w.+-]+|.?)/u.exec(text.slice(start, start + 500)) as RegExpExecArray;
  marked = { start, end: start + token.length };
  marks.replaceChildren(text.slice(0, start), element("mark", "", token || " "));
  followEditor();
}

export function showFault(fault: Fault | undefined): void {
  clearMark();
  byId("fault").hidden = fault === undefined;
  if (fault === undefined) return;
  byId("fault-message").textContent = fault.message;
  byId("fault-frame").textContent = fault.frame;
  offerOptionFor(fault.message);
  const start = indexOf(editor.value, fault);
  byId("show-fault").hidden = start === undefined;
  if (start !== undefined) mark(editor.value, start);
}

function followEditor(): void {
  marks.style.translate = `${-editor.scrollLeft}px ${-editor.scrollTop}px`;
}

editor.addEventListener("scroll", followEditor);

byId("show-fault").addEventListener("click", () => {
  if (marked === undefined) return;
  const { offsetLeft, offsetTop } = marks.lastElementChild as HTMLElement;
  editor.focus();
  editor.setSelectionRange(marked.start, marked.end);
  editor.scrollTo(offsetLeft - editor.clientWidth / 2, offsetTop - editor.clientHeight / 2);
});
