import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";
import { typeErrors } from "../support/type-errors.ts";

const project = fileURLToPath(new URL("../../", import.meta.url));
const manual = readdirSync(join(project, "docs"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => join("docs", name));
const pages = ["README.md", "CONTRIBUTING.md", ...manual];

const FENCE = /^(`{3,})(\w*)\n(.*?)^\1$/gms;
const read = (page) => readFileSync(join(project, page), "utf8");
const proseOf = (page) => read(page).replace(FENCE, "");

/** Each is padded to its place, so that an error has the line of the page. */
function samplesOf(page) {
  const text = read(page);
  return [...text.matchAll(FENCE)]
    .filter(([, , language]) => language === "ts")
    .map((match, index) => [`${page}.${index}`, `${text.slice(0, match.index).replace(/.+/g, "")}\n${match[3]}`]);
}

it("type-checks every sample against the built package", () => {
  const samples = Object.fromEntries(pages.flatMap(samplesOf));
  expect(Object.keys(samples)).toContain("README.md.0");
  const wrong = 'import { parse, t } from "zigjson"; const id: number = parse(t.u64, "1");';
  // Without `paths`, "zigjson" resolves through the exports of package.json.
  const options = { paths: undefined, noUnusedLocals: false, noUnusedParameters: false };
  expect(typeErrors({ ...samples, wrong }, { ...options, moduleDetection: ts.ModuleDetectionKind.Force })).toEqual([
    expect.stringMatching(/^wrong\.ts.*'bigint' is not assignable to type 'number'/),
  ]);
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
