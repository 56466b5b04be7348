// Browsers of the machine that a test can drive.

import { browserPath, CAN_SANDBOX_CHROMIUM, CHROMIUM_OFFLINE, firefoxPreferences, refusingProxy } from "./browsers.ts";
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

export async function launch(name: "chromium" | "firefox"): Promise<Browser> {
  const { chromium, firefox } = requireTool("playwright-core");
  const executablePath = browserPath(name);
  if (name === "chromium") {
    return chromium.launch({ executablePath, chromiumSandbox: CAN_SANDBOX_CHROMIUM, args: CHROMIUM_OFFLINE });
  }
  const proxy = await refusingProxy();
  try {
    // This channel speaks WebDriver BiDi, and so needs no patched Firefox.
    const options = { channel: "moz-firefox", firefoxUserPrefs: firefoxPreferences(new URL(proxy.url)) };
    return (await firefox.launch({ ...options, executablePath })).on("disconnected", proxy.close);
  } catch (error) {
    proxy.close();
    throw error;
  }
}
