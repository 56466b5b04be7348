// Opens a page in a browser of the machine, with a fresh profile. Nothing drives the page: see outcome.ts.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { type LocalServer, serve } from "./file-server.ts";

export const BROWSERS = ["chromium", "firefox", "webkit"] as const;
export type BrowserName = (typeof BROWSERS)[number];

/** Chromium cannot start its sandbox as root. */
export const CAN_SANDBOX_CHROMIUM = process.getuid?.() !== 0;
export const CHROMIUM_OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];

const FIREFOX_OFFLINE = {
  "app.normandy.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "datareporting.policy.dataSubmissionEnabled": false,
  "extensions.update.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disablePrefetch": true,
  "network.proxy.allow_bypass": false,
  "network.proxy.failover_direct": false,
  "network.proxy.type": 1,
  "network.trr.mode": 5,
  "termsofuse.bypassNotification": true,
};

/** Sends whatever Firefox asks of another host to `proxy`. */
export function firefoxPreferences(proxy: URL): Record<string, string | number | boolean> {
  return {
    ...FIREFOX_OFFLINE,
    "network.proxy.http": proxy.hostname,
    "network.proxy.http_port": Number(proxy.port),
    "network.proxy.ssl": proxy.hostname,
    "network.proxy.ssl_port": Number(proxy.port),
    // A benchmark keeps the page busy for long.
    "dom.max_script_run_time": 0,
  };
}

/** Whatever a browser asks of any other host ends here. */
export function refusingProxy(): Promise<LocalServer> {
  return serve((_, response) => response.writeHead(403).end());
}

interface Launcher {
  readonly title: string;
  readonly programs: readonly string[];
  /** Prepares `profile`, and gives the arguments that come before the page's URL. */
  prepare(profile: string, proxy: URL): string[];
}

const LAUNCHERS: Record<BrowserName, Launcher> = {
  chromium: {
    title: "Chromium",
    programs: ["chromium", "chromium-browser", "google-chrome"],
    prepare: (profile, proxy) => [
      ...["--headless", "--no-first-run", "--js-flags=--expose-gc", ...CHROMIUM_OFFLINE],
      ...(CAN_SANDBOX_CHROMIUM ? [] : ["--no-sandbox"]),
      ...[`--user-data-dir=${profile}`, `--proxy-server=${proxy.host}`],
    ],
  },
  firefox: {
    title: "Firefox",
    programs: ["firefox", "firefox-esr"],
    prepare(profile, proxy) {
      const preferences = Object.entries(firefoxPreferences(proxy));
      const lines = preferences.map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
      writeFileSync(join(profile, "user.js"), lines.join(""));
      return ["--headless", "--no-remote", "--profile", profile];
    },
  },
  webkit: {
    title: "WebKitGTK",
    programs: ["MiniBrowser"],
    prepare: (_, proxy) => ["--private", `--proxy=${proxy.origin}`, "--ignore-host=127.0.0.1"],
  },
};

/** Distributions keep WebKitGTK's MiniBrowser off the PATH, in a folder such as /usr/libexec/webkit2gtk-4.1. */
function webKitFolders(): string[] {
  return ["/usr/libexec", "/usr/lib", "/usr/lib/x86_64-linux-gnu", "/usr/lib/aarch64-linux-gnu"]
    .filter(existsSync)
    .flatMap((at) => readdirSync(at).flatMap((name) => (/^webkit2?gtk-/.test(name) ? join(at, name) : [])));
}

function findProgram(names: readonly string[]): string | undefined {
  const folders = [...(process.env.PATH?.split(delimiter) ?? []), ...webKitFolders()];
  return names.flatMap((name) => folders.map((at) => join(at, name))).find(existsSync);
}

export function browserPath(browser: BrowserName): string {
  const { title, programs } = LAUNCHERS[browser];
  const setting = browser.toUpperCase();
  const found = process.env[setting] || findProgram(programs);
  if (found === undefined) throw new Error(`${title} was not found. Install it, or set ${setting} to its path`);
  if (!existsSync(found)) throw new Error(`${setting} names ${found}, which is not a file`);
  return found;
}

/** MiniBrowser has no headless mode, so it gets a virtual display. */
function commandFor(browser: BrowserName): string[] {
  if (browser !== "webkit") return [browserPath(browser)];
  const xvfb = findProgram(["xvfb-run"]);
  if (xvfb === undefined) throw new Error("WebKitGTK needs xvfb-run, which is not on the PATH");
  return [xvfb, "--auto-servernum", browserPath(browser)];
}

export function browserVersion(browser: BrowserName): string {
  const [program, ...args] = commandFor(browser);
  const output = execFileSync(program, [...args, "--version"], { encoding: "utf8", stdio: "pipe" });
  return `${LAUNCHERS[browser].title} ${/\d+(\.\d+)+/.exec(output)?.[0]}`;
}

/** Keeps `url` open until `done` settles, and gives its value. */
export async function visit<T>(browser: BrowserName, url: string, done: Promise<T>): Promise<T> {
  const [program, ...args] = commandFor(browser);
  const profile = mkdtempSync(join(tmpdir(), `zigjson-${browser}-`));
  const proxy = await refusingProxy();
  const child = spawn(program, [...args, ...LAUNCHERS[browser].prepare(profile, new URL(proxy.url)), url], {
    // A process group of its own lets the browser's helpers and its display end with it.
    detached: true,
    env: { ...process.env, HOME: profile, TMPDIR: profile },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let log = "";
  child.stderr.on("data", (chunk) => (log = (log + chunk).slice(-2000)));
  const closed = once(child, "close");
  const stop = () => {
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
  };
  const interrupt = () => process.exit(130);
  process.on("exit", stop).on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    const failed = closed.then(() => Promise.reject(new Error(`${browser} ended before its page did:\n${log}`)));
    return await Promise.race([done, failed]);
  } finally {
    process.off("exit", stop).off("SIGINT", interrupt).off("SIGTERM", interrupt);
    stop();
    await closed.catch(() => {});
    proxy.close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
