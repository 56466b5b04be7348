// Screenshots are left in zig-out/screenshots.

import { createServer, type ViteDevServer } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from "vitest";
import { type Browser, launch, type Page } from "../../scripts/runtimes/playwright.ts";

const browserName = process.env.TESTED_BROWSER ?? "chromium";

let server: ViteDevServer;
let browser: Browser;
let page: Page;
let troubles: string[];

beforeAll(async () => {
  const options = { root: "examples/playground", cacheDir: "../../zig-out/vite", logLevel: "error" };
  server = await (await createServer({ ...options, server: { host: "127.0.0.1", port: 0 } })).listen();
  browser = await launch(browserName);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

const shown = (selector) =>
  expect.poll(() => page.locator(selector).allTextContents().then(String), { timeout: 30_000 });
const screenshot = (name) =>
  page.screenshot({ path: `zig-out/screenshots/${browserName}-${name}.png`, fullPage: true });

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

const rows = (count) =>
  JSON.stringify(
    Array.from({ length: count }, (_, n) => ({ n, s: "é" })),
    null,
    1,
  );
const opacityOf = (selector) => page.$eval(selector, (each) => Number(getComputedStyle(each).opacity));

/** Through the real clipboard, so that the browser does all that it does for a person. */
async function paste(text) {
  await page.evaluate((text) => {
    const copy = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    addEventListener("copy", copy, { once: true });
  }, text);
  await page.focus("#text");
  for (const key of ["a", "c", "v"]) await page.keyboard.press(`ControlOrMeta+${key}`);
}

it("says that a long file cannot be edited, and is left by pasting or clearing", async () => {
  await drop("long.json", Buffer.from(rows(10_000)));
  await shown("#source").toContain("start shown");
  expect(await page.innerText("#too-long")).toMatch(/too long to edit.*paste.*Clear/);
  expect(await page.isVisible("#too-long")).toBe(true);
  await screenshot("too-long");
  await paste("[1]");
  await shown("#result").toBe("[1]");
  expect(await page.isVisible("#too-long")).toBe(false);
  await drop("long.json", Buffer.from(rows(10_000)));
  await shown("#source").toContain("start shown");
  await page.click("#clear");
  await page.keyboard.type("[2]");
  await shown("#result").toBe("[2]");
});

it("dims old results and shows that it is working, until each has its successor", async () => {
  await shown("#rounds").toContain("median");
  const atOnce = await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([`[${'{"a":1},'.repeat(300_000)}{"a":2}]`], "slow.json"));
    dispatchEvent(Object.defineProperty(new Event("drop"), "dataTransfer", { value: dataTransfer }));
    const styles = (selector, part) =>
      [...document.querySelectorAll(selector)].map((each) => getComputedStyle(each, part));
    return {
      opacities: styles("#type, #result, #matches, #chart").map(({ opacity }) => opacity),
      notes: styles("section:not(#input) h2", "::after").map(({ content }) => content),
      figures: ["match-count", "rounds"].map((id) => document.getElementById(id).textContent),
    };
  });
  expect(atOnce).toEqual({ opacities: Array(4).fill("0.35"), notes: Array(4).fill('"working…"'), figures: ["", ""] });
  await screenshot("working");
  await shown("#rounds").toContain("median");
  for (const panel of ["#type", "#result", "#matches", "#chart"]) expect(await opacityOf(panel)).toBe(1);
});

it("shows no count for a query on broken input", async () => {
  await page.fill("#text", "{");
  await shown("#fault-message").toContain("UnexpectedEndOfInput");
  await page.fill("#path", "$.cursor");
  await shown("#match-count").toBe("");
  expect(await opacityOf("#matches")).toBeLessThan(0.5);
  expect(await page.locator('[aria-busy="true"]').count()).toBe(0);
});

it("keeps a long paste out of the editor, parses all of it, and has it after a reload", async () => {
  await page.fill("#path", "$[-1].n");
  await page.$eval("#text", (area) =>
    area.addEventListener("input", () => Object.assign(globalThis, { wasLaidOut: true })),
  );
  await paste(rows(120_000));
  await shown("#matches").toBe("[119999]");
  expect(await page.evaluate("[globalThis.wasLaidOut, text.value.length]")).toEqual([undefined, 40_000]);
  await page.reload();
  await shown("#matches").toBe("[119999]");
});

const overflowOf = (selector) =>
  page.$eval(selector, (each) => [each.scrollWidth - each.clientWidth, each.scrollHeight - each.clientHeight]);

it("wraps messages, and fits narrow and low windows", async () => {
  await page.setViewportSize({ width: 1280, height: 625 });
  await page.fill("#path", "$.posts[0:3].id");
  await shown("#match-count").toBe("3 found");
  for (const box of ["#matches", "html"]) expect(await overflowOf(box)).toEqual([0, 0]);
  await screenshot("low");
  await page.fill("#path", "$.a-b");
  await shown("#matches.refused").toContain("InvalidPath");
  expect(await overflowOf("#matches")).toEqual([0, 0]);
  await page.setViewportSize({ width: 390, height: 800 });
  const long = "x".repeat(500);
  for (const [text, place] of [
    [`{"${long}":"${long}"}`, "#result"],
    [`["${long}" // ${long}`, "#fault-frame"],
  ]) {
    await page.fill("#text", text);
    await shown(place).toContain("xxx");
    expect([(await overflowOf("html"))[0], (await overflowOf("#matches"))[0]]).toEqual([0, 0]);
  }
  await screenshot("narrow-fault");
});

it.each([
  ['{"id":9007199254740993, // big\n}', "comments", "{id: 9007199254740993n}", "$.id", "[9007199254740993n]"],
  ['{"a":1,"a":"x"}', "repeated keys", '{a: "x"}', "$.a", '["x"]'],
  ['{"a":1}\n{"a":2.5}\n', "several documents", "[{a: 1}, {a: 2.5}]", "$[*].a", "[1, 2.5]"],
  ['{"a":NaN,"NaN":1}', "NaN", "{a: NaN, NaN: 1}", "$.a", "[NaN]"],
  ['Sure:\n```json\n{"a":1}\n```', "text around", "{a: 1}", "$.a", "[1]"],
  [`)]}'\n{"a":1}`, "text around", "{a: 1}", "$.a", "[1]"],
  ['["a\nb"]', "line breaks", '["a\\nb"]', "$[0]", '["a\\nb"]'],
  [Buffer.from('["café"]', "latin1"), "Windows-1252", '["café"]', "$[0]", '["café"]'],
])("offers the option that reads %j", async (text, label, result, path, matches) => {
  await page.fill("#path", path);
  await (typeof text === "string" ? page.fill("#text", text) : drop("legacy.json", text));
  await shown("#offer").toContain(`Allow ${label}`);
  if (label === "comments") await screenshot("offer");
  await page.click("#offer");
  await shown("#result").toBe(result);
  await shown("#matches").toBe(matches);
  expect(await page.isVisible("#fault")).toBe(false);
  await page.getByLabel(label).click();
  await expect.poll(() => page.isVisible("#offer")).toBe(true);
});

it("keeps the type of what is pasted after Clear, and all of the page across a reload", async () => {
  await page.click("#clear");
  await page.check("#keep");
  await paste('{"n":1}');
  await shown("#result").toBe("{n: 1}");
  await page.fill("#text", '{"n":"one"}');
  await shown("#fault-message").toContain("$.n");
  await page.reload();
  await shown("#fault-message").toContain("$.n");
  await shown("#type").toContain("n: t.");
  expect(await page.inputValue("#text")).toBe('{"n":"one"}');
});

it.each(["\ufeff[1, oops]", "\ufeff[1,\n oops]"])(
  "marks the right character after a byte order mark in %j",
  async (text) => {
    await paste(text);
    await shown("mark").toBe("oops");
    await page.click("#show-fault");
    expect(await page.$eval("#text", (area) => area.value.slice(area.selectionStart, area.selectionEnd))).toBe("oops");
  },
);
