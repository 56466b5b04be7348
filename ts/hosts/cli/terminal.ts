// Messages, colour and the progress bar. What goes to a pipe or a file has none of the last two.

import { createColors } from "picocolors";
import type { Failure } from "./failure.ts";

type Colors = ReturnType<typeof createColors>;

let wantsColor = true;

export function refuseColor(): void {
  wantsColor = false;
}

function isRichTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

export function colorsFor(stream: NodeJS.WriteStream): Colors {
  return createColors(wantsColor && isRichTerminal(stream) && !process.env.NO_COLOR);
}

/** Controls, invisible formatting and line separators. The joiners stay: scripts and emoji need them. */
const STEERING = /(?![\n\t\u200c\u200d])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

function escapeUnits(text: string): string {
  return text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Escapes the characters that could control a terminal. JSON keeps its meaning, as they occur only in its strings. */
export function harmless(text: string): string {
  return text.replace(STEERING, escapeUnits);
}

export function harmlessLine(text: string): string {
  return harmless(text).replaceAll("\n", escapeUnits);
}

export function report({ message, facts: { where = "zigjson", frame }, exitCode }: Failure): void {
  const { bold, red } = colorsFor(process.stderr);
  const shown = frame ? `${frame.replace(/\^$/, red)}\n` : "";
  say(`${bold(`${harmlessLine(where)}:`)} ${red(harmlessLine(message))}\n${shown}`);
  process.exitCode = Math.max(Number(process.exitCode ?? 0), exitCode);
}

/** Prints a remark that is not an error. */
export function note(file: string, message: string): void {
  say(`${colorsFor(process.stderr).dim(harmlessLine(`${file}: ${message}`))}\n`);
}

function say(text: string): void {
  hideProgress();
  process.stderr.write(text);
}

const QUIET_MS = 300;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;

let isProgressShown = false;

export function hideProgress(): void {
  if (isProgressShown) process.stderr.write("\r\x1b[2K");
  isProgressShown = false;
}

/** Returns what to call with the count of bytes read. A job that ends soon shows nothing. */
export function progressBar(total: number | undefined): (done: number) => void {
  let nextDraw = isRichTerminal(process.stderr) ? performance.now() + QUIET_MS : Number.POSITIVE_INFINITY;
  return (done) => {
    if (performance.now() < nextDraw) return;
    nextDraw = performance.now() + REDRAW_MS;
    const amount = `${(done / 1e6).toFixed(1)} MB`;
    const share = total ? Math.min(done / total, 1) : undefined;
    const bar = "#".repeat(Math.floor((share ?? 0) * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    const line = share === undefined ? `${amount} read` : `[${bar}] ${Math.floor(100 * share)}% ${amount}`;
    process.stderr.write(`\r\x1b[2K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
    isProgressShown = true;
  };
}
