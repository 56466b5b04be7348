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
    // As in headless Chromium, a scroll bar takes none of the window's width.
    const firefoxUserPrefs = { ...firefoxPreferences(new URL(proxy.url)), "ui.useOverlayScrollbars": 1 };
    // This channel needs no patched Firefox. Playwright is held at 1.64, since 1.66 sends a command that ESR 153 lacks.
    const browser = await firefox.launch({ channel: "moz-firefox", executablePath, firefoxUserPrefs });
    return browser.on("disconnected", proxy.close);
  } catch (error) {
    proxy.close();
    throw error;
  }
}
