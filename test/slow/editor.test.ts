// What an editor shows of the built package's types.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";

const FILE = fileURLToPath(new URL("../../hover.mts", import.meta.url));

function editorFor(body) {
  const source = `import { parse, t } from "zigjson";\n${body}`;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [FILE],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === FILE ? source : readFileSync(name, "utf8")),
    getCompilationSettings: () => ({
      strict: true,
      module: ts.ModuleKind.Node16,
      target: ts.ScriptTarget.ES2022,
      types: [],
    }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const hover = (name) => service.getQuickInfoAtPosition(FILE, source.indexOf(name)).displayParts;
  return {
    hover: (name) => ts.displayPartsToString(hover(name)).replace(/\s+/g, " "),
    errors: () =>
      service.getSemanticDiagnostics(FILE).map((each) => ts.flattenDiagnosticMessageText(each.messageText, " ")),
    struckLines: () =>
      service
        .getSuggestionDiagnostics(FILE)
        .filter((each) => each.reportsDeprecated)
        .map(({ start }) => source.slice(0, start).split("\n").length - 1),
  };
}

it("shows results as plain data", () => {
  const { hover } = editorFor(`
    const shape = parse(t.discriminated("k", { a: t.struct({ n: t.u8 }), b: t.void }), "");
    const kept = parse(t.struct({ n: t.u8 }, { unknownFields: "keep" }), "");`);
  expect(hover("shape")).toBe('const shape: { k: "a"; n: number; } | { k: "b"; }');
  expect(hover("kept")).toBe("const kept: { [x: string]: unknown; n: number; }");
});

it("says what is wrong with a default", () => {
  expect(editorFor('t.field(t.int, { default: "x" });').errors()).toEqual([
    expect.stringContaining("Type 'string' is not assignable to type 'number"),
  ]);
});

it("strikes through a rule that does not apply, and still compiles it", () => {
  const { errors, struckLines } = editorFor(`t.check(t.string, { min: 1 });
    t.check(t.int, { pattern: /1/ });
    t.check(t.struct({}), { min: 1 });
    t.check(t.date, { minLength: 1 });
    t.check(t.nullable(t.string), { minLength: 1 });
    t.check(t.date, { min: new Date() });`);
  expect([errors(), struckLines()]).toEqual([[], [1, 2, 3, 4]]);
});
