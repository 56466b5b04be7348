import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, it } from "vitest";
import { chooseZig } from "../../scripts/build/zig.ts";

const { binary, env } = chooseZig();
const folder = mkdtempSync(join(tmpdir(), "zigjson-"));
afterAll(() => rmSync(folder, { recursive: true }));

function run(program, args, options) {
  const { status, stdout, stderr } = spawnSync(program, args, { env, encoding: "utf8", ...options });
  expect(status, stderr).toBe(0);
  return stdout;
}

function buildExample(prefix, ...flags) {
  const args = ["build", "--cache-dir", resolve(".zig-cache"), "--prefix", join(folder, prefix), ...flags];
  run(binary, args, { cwd: "examples/zig-module" });
  return join(folder, prefix, "bin/show-event");
}

it("reads GitHub's messages in a project that depends on the module", () => {
  const program = buildExample("native");
  const { examples } = createRequire(import.meta.url)("@octokit/webhooks-examples").find(
    ({ name }) => name === "issues",
  );
  expect(examples.length).toBeGreaterThan(20);
  for (const [index, { action, issue, ...rest }] of examples.entries()) {
    const reactions = { ...issue.reactions, "+1": index, "-1": 2 };
    const input = JSON.stringify({ action, issue: { ...issue, reactions }, ...rest }, null, index % 3);
    expect(run(program, [], { input })).toBe(
      `${action}: #${issue.number} ${issue.title}, by ${issue.user.login} (+${index} -2)\n`,
    );
  }
});

it("compiles for aarch64", () => {
  const ELF_MACHINE = { offset: 18, aarch64: 183 };
  const program = readFileSync(buildExample("arm", "-Dtarget=aarch64-linux"));
  expect(program.readUInt16LE(ELF_MACHINE.offset)).toBe(ELF_MACHINE.aarch64);
});

it("passes the test in its guide", () => {
  const file = join(folder, "guide.zig");
  writeFileSync(file, /```zig\n(.*?)```/s.exec(readFileSync("docs/guides/zig.md", "utf8"))[1]);
  run(binary, ["test", "--dep", "zigjson", `-Mroot=${file}`, "-Mzigjson=zig/zigjson.zig"]);
});
