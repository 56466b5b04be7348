import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { typeErrors } from "../support/type-errors.ts";
import { FILES } from "./docs/files.ts";
import { FENCE, instrument, samplesOf } from "./docs/samples.ts";

const project = fileURLToPath(new URL("../../", import.meta.url));
const manual = readdirSync(join(project, "docs"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => join("docs", name));
const pages = ["README.md", "CONTRIBUTING.md", ...manual];

const read = (page) => readFileSync(join(project, page), "utf8");
const proseOf = (page) => read(page).replace(FENCE, "");

const samples = pages.flatMap((page) => samplesOf(page, read(page)));

it("type-checks every sample against the built package, with the types that its comments show", () => {
  const sources = Object.fromEntries(samples.map(({ name, source }) => [name, instrument(source).typed]));
  expect(Object.keys(sources)[0]).toMatch(/^README\.md:/);
  const wrong = 'import { parse, t } from "zigjson"; const id: number = parse(t.u64, "1");';
  const wrongComment = instrument("type Id = { id?: bigint }; // { id: bigint }").typed;
  // Without `paths`, "zigjson" resolves through the exports of package.json.
  const options = { paths: undefined, noUnusedLocals: false, noUnusedParameters: false };
  const errors = typeErrors(
    { ...sources, wrong, wrongComment },
    { ...options, moduleDetection: ts.ModuleDetectionKind.Force },
  );
  expect(errors).toEqual([
    expect.stringMatching(/^wrong\.ts.*'bigint' is not assignable to type 'number'/),
    expect.stringMatching(/^wrongComment\.ts.*does not satisfy/),
  ]);
});

describe("running the samples", () => {
  const root = mkdtempSync(join(tmpdir(), "zigjson-docs-"));
  const app = join(root, "app");

  // The app has the built package, and finds every other one in the folder above.
  beforeAll(() => {
    mkdirSync(join(app, "node_modules"), { recursive: true });
    symlinkSync(join(project, "node_modules"), join(root, "node_modules"));
    symlinkSync(project, join(app, "node_modules/zigjson"));
    for (const [name, content] of Object.entries(FILES)) writeFileSync(join(app, name), content);
    for (const { file, source } of samples) {
      if (file) writeFileSync(join(app, file), ts.transpile(source, { target: ts.ScriptTarget.ES2022 }));
    }
  });
  afterAll(() => rmSync(root, { recursive: true }));

  function run({ source, output }) {
    writeFileSync(join(app, "sample.js"), instrument(source).script);
    const preload = new URL("docs/preload.mjs", import.meta.url).href;
    const options = { cwd: app, encoding: "utf8", timeout: 60_000 } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", preload, "sample.js"], options);
    if (status !== 0) throw new Error(stderr || "The sample did not end.");
    if (output !== undefined) expect(stdout).toBe(output);
  }

  it.each(samples.map((sample) => [sample.name, sample]))("gives the results that %s shows", (_, sample) =>
    run(sample),
  );

  it("finds the results in the comments", () => {
    expect(samples.reduce((sum, { source }) => sum + instrument(source).results, 0)).toBeGreaterThan(60);
  });

  it.each([
    ["a wrong value", 'parse(t.u64, "1"); // 1', /Line 2/],
    ["a wrong printed value", "for (const n of [1, 2]) console.log(n);\n// 1\n// 3", /Line 2/],
    ["a wrong code", 'parse(t.u8, "256"); // throws SyntaxError', /Overflow/],
    ["an error that is not thrown", 'parse(t.u8, "1"); // throws Overflow', /never gave/],
    ["a result that is not reached", "if (t.u8 === t.i8) console.log(1); // 1", /never gave/],
    ["a result on a declaration", "const one = 1; // 2", /no result/],
    ["an error that is not shown", 'parse(t.u8, "256");', /Overflow/],
    ["an address with no stand-in", 'await fetch("https://example.com/other");', /no stand-in/],
    ["wrong output", "console.log(1);\n```\n\n```text\n2", /expected '1/],
  ])("fails for %s", (_, code, message) => {
    const [sample] = samplesOf("page", `\`\`\`ts\nimport { parse, t } from "zigjson"; ${code}\n\`\`\``);
    expect(() => run(sample)).toThrow(message);
  });
});

function linksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "code");
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link).filter((link) => !/^https?:/.test(link));
}

/** As GitHub makes them. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function resolves(page, link) {
  const [file, anchor] = link.split("#");
  const target = file === "" ? page : join(dirname(page), file);
  return existsSync(join(project, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

it.each(pages)("has no broken link in %s", (page) => {
  expect(linksOf(page).filter((link) => !resolves(page, link))).toEqual([]);
});

it.each(["README.md", "docs/README.md"])("lists every page in %s", (index) => {
  const listed = linksOf(index).map((link) => join(dirname(index), link));
  expect(manual.filter((page) => page !== index && !listed.includes(page))).toEqual([]);
});
