import { drawChart } from "./chart.ts";
import { byId } from "./elements.ts";
import { clearMark, showFault } from "./faults.ts";
import { currentInput, setText, watchInput } from "./input.ts";
import type { Fault, Job, Reply, Request, Schema } from "./messages.ts";
import { allow, allowed } from "./options.ts";
import { PANELS, setState, showText, stopWaiting } from "./panels.ts";
import { SAMPLE } from "./sample.ts";
import { load, save } from "./saved.ts";

const TYPING_PAUSE_MS = 120;

const path = byId<HTMLInputElement>("path");
const keep = byId<HTMLInputElement>("keep");
const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });

/** Of the type that "Keep it" keeps: that of the present input, or the one that is already kept. */
let schema: Schema | undefined;
let inputId = 0;
/** Whether the input is good or still being read, so that a query will be answered. */
let canQuery = false;
let typingTimer: ReturnType<typeof setTimeout> | undefined;

function ask(job?: Job): void {
  worker.postMessage({ id: inputId, job, path: path.value } satisfies Request);
}

/** Replies about the input so far are ignored from here on. */
function outdate(): void {
  clearTimeout(typingTimer);
  clearMark();
  inputId++;
  canQuery = true;
  if (!keep.checked) schema = undefined;
  for (const panel of PANELS) setState(panel, "working");
}

function inputChanged(isTyping = false): void {
  outdate();
  // While someone types, the message stays until the next, so that the editor does not jump.
  if (!isTyping) showFault(undefined);
  const read = () => ask({ input: currentInput(), allowed: allowed(), schema });
  typingTimer = setTimeout(read, isTyping ? TYPING_PAUSE_MS : 0);
}

function refuse(fault: Fault | undefined): void {
  canQuery = false;
  showFault(fault);
  stopWaiting();
}

function showBlank(): void {
  refuse(undefined);
  for (const panel of PANELS) if (panel !== "type" || schema === undefined) showText(panel, "");
}

function fail(message: string): void {
  refuse({ message, frame: "", line: 0, column: 0 });
}

function show(reply: Reply): void {
  switch (reply.kind) {
    case "typed":
      schema = reply.schema;
      showText("type", reply.source);
      break;
    case "parsed":
      showFault(undefined);
      showText("result", reply.result);
      break;
    case "refused":
      if (currentInput() === "") showBlank();
      else refuse(reply.fault);
      break;
    case "matched":
      if (reply.path !== path.value) break;
      showText("matches", reply.text, reply.count === undefined ? "" : `${reply.count} found`);
      byId("matches").classList.toggle("refused", reply.count === undefined);
      break;
    case "raced":
      drawChart(reply.speeds);
      setState(
        "chart",
        "current",
        reply.speeds.length === 0
          ? "JSON.parse cannot read this"
          : `median of ${reply.round} round${reply.round === 1 ? "" : "s"}`,
      );
  }
}

worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
  if (data.id === inputId) show(data);
});
worker.addEventListener("error", ({ message }) => fail(message ?? "The worker could not start"));
watchInput({ onReplacing: outdate, onChange: inputChanged, onUnreadable: fail });
for (const control of [keep, byId("options")]) control.addEventListener("change", () => inputChanged());
path.addEventListener("input", () => {
  if (!canQuery) return;
  setState("matches", "working");
  ask();
});
addEventListener("pagehide", () => {
  save(currentInput(), { path: path.value, allowed: allowed(), keepsType: keep.checked, schema });
});

const saved = load();
setText(saved === undefined ? SAMPLE : (saved.text ?? ""));
if (saved !== undefined) {
  path.value = saved.path;
  keep.checked = saved.keepsType;
  schema = saved.schema;
  allow(saved.allowed);
  if (saved.text === undefined)
    byId("source").textContent = "The last input could not be kept. Open or paste it again.";
}
inputChanged();
