import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { requireTool } from "./tools.ts";

// The little of Playwright that typed code uses: its own declarations are absent until the tools are installed.
export interface Page {
  goto(url: string): Promise<unknown>;
  evaluate<T>(expression: string): Promise<T>;
}

export interface Browser {
  newPage(): Promise<Page>;
  version(): string;
  close(): Promise<void>;
}

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

function executablePath(): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const found = process.env.CHROMIUM ?? NAMES.flatMap((name) => folders.map((at) => join(at, name))).find(existsSync);
  if (found === undefined) throw new Error("Chromium is not on the PATH. Install it, or set CHROMIUM to its path");
  return found;
}

export function launchChromium(args: readonly string[] = []): Promise<Browser> {
  return requireTool("playwright-core").chromium.launch({
    executablePath: executablePath(),
    // Chromium cannot start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
    args: [...OFFLINE, ...args],
  });
}
