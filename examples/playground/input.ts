// The input: typed, pasted, dropped or opened. The editor shows only the start of a long one.

import { byId } from "./elements.ts";

/** A text area grows slow beyond this many characters. */
const MOST_EDITED = 200_000;
/** How much of a longer input is shown. */
const SHOWN_START = 40_000;

const editor = byId<HTMLTextAreaElement>("text");
const picker = byId<HTMLInputElement>("file");

/** What the editor does not show in full or faithfully: a long text, or the bytes of a file until it is edited. */
let original: string | Uint8Array | undefined;
/** Counts changes, so that a file that is slow to read does not replace a later input. */
let changes = 0;

export interface InputEvents {
  /** The input so far is gone, and the next is not yet at hand. */
  onReplacing(): void;
  onChange(isTyping: boolean): void;
  onUnreadable(message: string): void;
}

export function currentInput(): string | Uint8Array {
  return original ?? editor.value;
}

function describe(name: string, size: number, unit: string): void {
  const amount = `${Math.ceil(size / 1000).toLocaleString("en")}${unit}`;
  byId("source").textContent = name && `${name}, ${amount}${editor.readOnly ? " (start shown)" : ""}`;
  byId("too-long").hidden = !editor.readOnly;
}

export function setText(text: string): void {
  changes++;
  editor.readOnly = text.length > MOST_EDITED;
  original = editor.readOnly ? text : undefined;
  const shown = editor.readOnly ? text.slice(0, SHOWN_START) : text;
  // To assign the same text would move the caret.
  if (editor.value !== shown) editor.value = shown;
  describe(editor.readOnly ? "Pasted text" : "", text.length, " thousand characters");
}

export function watchInput({ onReplacing, onChange, onUnreadable }: InputEvents): void {
  async function useFile(file: File | undefined): Promise<void> {
    if (file === undefined) return;
    const change = ++changes;
    onReplacing();
    const bytes = await file.arrayBuffer().then((buffer) => new Uint8Array(buffer), String);
    if (change !== changes) return;
    if (typeof bytes === "string") return onUnreadable(`${file.name} cannot be read: ${bytes}`);
    original = bytes;
    editor.readOnly = bytes.length > MOST_EDITED;
    editor.value = new TextDecoder().decode(editor.readOnly ? bytes.subarray(0, SHOWN_START) : bytes);
    describe(file.name, bytes.length, " KB");
    onChange(false);
  }

  /** Keeps a long text out of the editor, which would freeze the page while it lays that out. */
  function insert(event: Event, text: string | null | undefined): void {
    if (!text) return;
    const { value, selectionStart, selectionEnd, readOnly } = editor;
    const whole = readOnly ? text : value.slice(0, selectionStart) + text + value.slice(selectionEnd);
    if (!readOnly && whole.length <= MOST_EDITED) return;
    event.preventDefault();
    setText(whole);
    onChange(false);
  }

  editor.addEventListener("paste", (event) => insert(event, event.clipboardData?.getData("text/plain")));
  editor.addEventListener("beforeinput", (event) => editor.readOnly || insert(event, event.data));
  editor.addEventListener("input", () => {
    setText(editor.value);
    onChange(true);
  });
  picker.addEventListener("change", async () => {
    await useFile(picker.files?.[0]);
    picker.value = "";
  });
  byId("open").addEventListener("click", () => picker.click());
  byId("clear").addEventListener("click", () => {
    setText("");
    editor.focus();
    onChange(false);
  });

  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void useFile(event.dataTransfer.files[0]);
  });
}
