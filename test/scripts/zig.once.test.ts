import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { whenStale } from "../../scripts/build/stamps.ts";
import { chooseZig, identityOf } from "../../scripts/build/zig.ts";

const root = mkdtempSync(join(tmpdir(), "zigjson-zig-"));
afterAll(() => rmSync(root, { recursive: true }));

/** A `zig` that prints `version`, or fails without one. */
function fakeZig(version: string | undefined, folder = version ?? "broken"): string {
  const binary = join(root, folder, "zig");
  mkdirSync(dirname(binary), { recursive: true });
  writeFileSync(binary, `#!/bin/sh\n${version ? `echo ${version}` : "exit 1"}\n`, { mode: 0o755 });
  return binary;
}

function choose(onPath: string[], ZIG?: string) {
  const notes: string[] = [];
  const zig = chooseZig({ PATH: onPath.map(dirname).join(delimiter), ZIG }, (note) => notes.push(note));
  return { ...zig, notes };
}

describe.skipIf(process.platform === "win32")("the choice of Zig", () => {
  it.each(["0.15.2", "0.15.10", "0.16.0", "0.16.3"])("takes %s from the PATH, with its own library", (version) => {
    const binary = fakeZig(version);
    const zig = choose([binary]);
    expect(zig).toMatchObject({ binary, version, source: "the PATH", notes: [] });
    expect(zig.env.ZIG_LIB_DIR).toBeUndefined();
  });

  it.each(["0.14.1", "0.15.1", "0.16.0-dev.1+abc", "0.17.0", "1.16.0"])(
    "passes over %s, but refuses it in ZIG",
    (version) => {
      const [unfit, fit] = [fakeZig(version), fakeZig("0.15.2")];
      const reason = `${unfit}, which is version ${version}. The build needs Zig 0.15.2 to 0.16.x`;
      expect(choose([unfit, fit])).toMatchObject({ binary: fit, notes: [`Passing over ${reason}`] });
      expect(() => choose([fit], unfit)).toThrow(`ZIG names ${reason}`);
    },
  );

  it("prefers ZIG, as a path, a command or npm", () => {
    const [named, other] = [fakeZig("0.15.2"), fakeZig("0.16.0")];
    expect(choose([other], named)).toMatchObject({ binary: named, source: "ZIG" });
    expect(choose([named, other], "zig")).toMatchObject({ binary: named, source: "ZIG" });
    expect(choose([other], "npm").source).toBe("npm");
  });

  it("refuses a ZIG that is missing or does not run", () => {
    const fit = fakeZig("0.16.0");
    expect(() => choose([fit], join(root, "none"))).toThrow(/none, which was not found/);
    expect(() => choose([fit], "zig-next")).toThrow("ZIG names zig-next, which was not found");
    expect(() => choose([fit], fakeZig(undefined))).toThrow("which does not run");
  });

  it("falls back on the npm copy, and does not take its launcher for an installed Zig", () => {
    const zig = choose([fakeZig("0.16.0", "node_modules/.bin"), fakeZig(undefined)]);
    expect(zig).toMatchObject({ source: "npm", notes: [expect.stringContaining("does not run")] });
    expect(zig.binary).toContain("@zigc");
  });

  it("makes the build stale when it changes", async () => {
    const before = process.cwd();
    process.chdir(root);
    onTestFinished(() => process.chdir(before));
    async function builds(binary: string): Promise<boolean> {
      let hasBuilt = false;
      const make = async (): Promise<void> => {
        writeFileSync("module", "");
        hasBuilt = true;
      };
      await whenStale("module", [], make, identityOf(choose([binary])));
      return hasBuilt;
    }
    expect(await builds(fakeZig("0.15.2", "one"))).toBe(true);
    expect(await builds(fakeZig("0.15.2", "one"))).toBe(false);
    expect(await builds(fakeZig("0.16.0", "one"))).toBe(true);
    expect(await builds(fakeZig("0.16.0", "two"))).toBe(true);
  });
});
