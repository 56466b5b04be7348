// Screenshots are left in zig-out/screenshots.

import { createServer, type ViteDevServer } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from "vitest";
import { type Browser, launchChromium, type Page } from "../../scripts/runtimes/chromium.ts";

let server: ViteDevServer;
let browser: Browser;
let page: Page;
let troubles: string[];

beforeAll(async () => {
  const options = { root: "examples/playground", cacheDir: "../../zig-out/vite", logLevel: "error" };
  server = await (await createServer({ ...options, server: { host: "127.0.0.1", port: 0 } })).listen();
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

const shown = (selector) =>
  expect.poll(() => page.locator(selector).allTextContents().then(String), { timeout: 30_000 });
const screenshot = (name) => page.screenshot({ path: `zig-out/screenshots/${name}.png`, fullPage: true });

beforeEach(async () => {
  const [url] = server.resolvedUrls.local;
  troubles = [];
  page = await browser.newPage({ viewport: { width: 1400, height: 860 } });
  page.on("pageerror", (error) => troubles.push(String(error)));
  page.on("request", (request) => request.url().startsWith(url) || troubles.push(request.url()));
  await page.goto(url);
  await shown("#result").toContain("posts");
});

afterEach(async () => {
  await page.close();
  expect(troubles).toEqual([]);
});

async function drop(name, bytes) {
  const fill = ([name, base64]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(atob(base64), (each) => each.charCodeAt(0))], name));
    return transfer;
  };
  const dataTransfer = await page.evaluateHandle(fill, [name, bytes.toString("base64")]);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

it("opens on a sample, with its type, exact result, matches and chart", async () => {
  await shown("#type").toMatch(/id: t\.[iu]64/);
  await shown("#result").toContain("id: 1850000000000000001n");
  await shown("#match-count").toBe("5 found");
  await shown("#rounds").toBe("median of 20 rounds");
  await shown("#chart .figure").toMatch(/^([\d.]+ MB\/s,\d+\.\d\d×,?){4}$/);
  await screenshot("sample");
  await page.setViewportSize({ width: 400, height: 800 });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(400);
  await screenshot("narrow");
});

it("marks a syntax error in place, and recovers", async () => {
  await page.fill("#text", '{\n  "😀é": None\n}');
  await shown("#fault-message").toContain("line 2, column 9");
  await shown("mark").toBe("None");
  await page.click("#show-fault");
  expect(await page.$eval("#text", (area) => area.value.slice(area.selectionStart, area.selectionEnd))).toBe("None");
  await page.fill("#text", "[1]");
  await shown("#result").toBe("[1]");
  expect(await page.isVisible("#fault")).toBe(false);
});

it("checks edits against a type that is kept", async () => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.check("#keep");
  await shown("#rounds").toContain("median");
  await page.fill("#text", (await page.inputValue("#text")).replace('"likes": 11', '"likes": "many"'));
  await shown("#fault-message").toContain("$.posts[11].likes");
  await shown("mark").toBe('"many"');
  await page.click("#show-fault");
  await screenshot("error");
});

it("runs queries, and explains a bad one", async () => {
  await page.fill("#path", "$.cursor");
  await shown("#matches").toBe('["page-2"]');
  await page.fill("#path", "$.posts[");
  await shown("#matches.refused").toContain("InvalidPath");
});

it("parses all of a large file that is dropped", async () => {
  await page.fill("#path", "$[-1].n");
  await drop(
    "large.json",
    Buffer.from(
      JSON.stringify(
        Array.from({ length: 100_000 }, (_, n) => ({ n, s: "é" })),
        null,
        1,
      ),
    ),
  );
  await shown("#matches").toBe("[99999]");
  await shown("#source").toMatch(/^large\.json, [\d,]+ KB \(start shown\)$/);
  await shown("#rounds").toContain("median");
  await screenshot("large");
});

it("reads a file's own bytes, not what the editor makes of them", async () => {
  await drop("legacy.json", Buffer.from('["café"]', "latin1"));
  await shown("#fault-message").toContain("InvalidUtf8");
});

it("keeps markup as text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  await page.fill("#path", "$.*");
  await drop(markup, Buffer.from(JSON.stringify({ [markup]: markup })));
  for (const place of ["#source", "#type", "#result", "#matches"]) await shown(place).toContain(markup);
  await page.fill("#text", `["${markup}" "${markup}"]`);
  for (const place of ["#fault-frame", "mark"]) await shown(place).toContain(markup);
  expect(await page.locator("img").count()).toBe(0);
});
