import { browserPath, CAN_SANDBOX_CHROMIUM, CHROMIUM_OFFLINE } from "./browsers.ts";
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

export function launchChromium(): Promise<Browser> {
  return requireTool("playwright-core").chromium.launch({
    executablePath: browserPath("chromium"),
    chromiumSandbox: CAN_SANDBOX_CHROMIUM,
    args: CHROMIUM_OFFLINE,
  });
}
