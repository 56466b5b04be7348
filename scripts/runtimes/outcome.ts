// Gets a result out of a page in any browser: the page posts it back, so no browser needs a driver.

import { text } from "node:stream/consumers";
import { type BrowserName, visit } from "./browsers.ts";
import { serve } from "./file-server.ts";

/** Waits for the global `outcome`, and posts its value or the first error to the URL in the page's fragment. */
export const REPORTER = `{
  const post = (message) => fetch(location.hash.slice(1), { method: "POST", body: JSON.stringify(message) });
  const fail = (error) => post({ error: [error, error?.stack].join("\\n") });
  addEventListener("error", (event) => event.target instanceof HTMLScriptElement && fail("A script did not load"), true);
  addEventListener("error", (event) => fail(event.error ?? event.message));
  addEventListener("unhandledrejection", (event) => fail(event.reason));
  const set = (outcome) => Promise.resolve(outcome).then((value) => post({ value }), fail);
  Object.defineProperty(globalThis, "outcome", { set });
}`;

/** What the page at `url`, which runs `REPORTER` first, assigns to `outcome`. */
export async function pageOutcome<T>(browser: BrowserName, url: string, signal?: AbortSignal): Promise<T> {
  let receive: (message: Promise<string>) => void;
  const message = new Promise<string>((resolve, reject) => {
    receive = resolve;
    signal?.addEventListener("abort", () => reject(signal.reason));
  });
  const inbox = await serve((request, response) => {
    receive(text(request).finally(() => response.writeHead(204, { "access-control-allow-origin": "*" }).end()));
  });
  try {
    const { value, error } = JSON.parse(await visit(browser, `${url}#${inbox.url}`, message));
    if (error !== undefined) throw new Error(`The page failed in ${browser}: ${error}`);
    return value;
  } finally {
    inbox.close();
  }
}
