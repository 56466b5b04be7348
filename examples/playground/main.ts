import { drawChart } from "./chart.ts";
import { byId } from "./elements.ts";
import { clearMark, showFault } from "./faults.ts";
import type { Reply, Request } from "./messages.ts";
import { SAMPLE } from "./sample.ts";

/** A text area grows slow beyond this. All of a longer file is parsed, but only its start is shown. */
const MOST_EDITED_BYTES = 200_000;
const TYPING_PAUSE_MS = 120;

const editor = byId<HTMLTextAreaElement>("text");
const path = byId<HTMLInputElement>("path");
const keep = byId<HTMLInputElement>("keep");
const picker = byId<HTMLInputElement>("file");
const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });

/** A file is parsed as its own bytes, which the editor may not show faithfully, until it is edited. */
let fileBytes: Uint8Array | undefined;
let inputId = 0;
let typingTimer: ReturnType<typeof setTimeout> | undefined;

function ask(input?: string | Uint8Array): void {
  worker.postMessage({ id: inputId, input, keepsType: keep.checked, path: path.value } satisfies Request);
}

/** Replies about the input so far are ignored from here on. */
function inputChanged(delay = 0): void {
  clearTimeout(typingTimer);
  clearMark();
  inputId++;
  byId("rounds").textContent = "";
  typingTimer = setTimeout(() => ask(fileBytes ?? editor.value), delay);
}

function useText(): void {
  fileBytes = undefined;
  editor.readOnly = false;
  byId("source").textContent = "";
  inputChanged(TYPING_PAUSE_MS);
}

async function useFile(file: File | undefined): Promise<void> {
  if (file === undefined) return;
  try {
    fileBytes = new Uint8Array(await file.arrayBuffer());
  } catch (error) {
    showFault({ message: `${file.name} cannot be read: ${error}`, frame: "", line: 0, column: 0 });
    return;
  }
  editor.readOnly = file.size > MOST_EDITED_BYTES;
  editor.value = new TextDecoder().decode(fileBytes.subarray(0, MOST_EDITED_BYTES));
  const size = `${Math.ceil(file.size / 1000).toLocaleString("en")} KB`;
  byId("source").textContent = `${file.name}, ${size}${editor.readOnly ? " (start shown)" : ""}`;
  inputChanged();
}

function show(reply: Reply): void {
  if (reply.kind === "raced") {
    drawChart(reply.speeds);
    byId("rounds").textContent =
      reply.speeds.length === 0 ? "JSON.parse cannot read this" : `median of ${reply.round} rounds`;
  } else if (reply.kind === "matched") {
    byId("matches").textContent = reply.text;
    byId("matches").classList.toggle("refused", reply.count === undefined);
    byId("match-count").textContent = reply.count === undefined ? "" : `${reply.count} found`;
  } else {
    document.body.classList.toggle("stale", reply.kind === "refused");
    const isBlank = fileBytes === undefined && editor.value === "";
    showFault(reply.kind === "refused" && !isBlank ? reply.fault : undefined);
    if (reply.kind === "refused") return;
    byId("type").textContent = reply.type;
    byId("result").textContent = reply.result;
  }
}

worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
  if (data.id === inputId) show(data);
});
worker.addEventListener("error", ({ message }) =>
  showFault({ message: message ?? "The worker could not start", frame: "", line: 0, column: 0 }),
);
editor.addEventListener("input", useText);
keep.addEventListener("change", () => inputChanged());
path.addEventListener("input", () => ask());
picker.addEventListener("change", async () => {
  await useFile(picker.files?.[0]);
  picker.value = "";
});
byId("open").addEventListener("click", () => picker.click());
byId("clear").addEventListener("click", () => {
  editor.value = "";
  editor.focus();
  useText();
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

editor.value = SAMPLE;
inputChanged();
