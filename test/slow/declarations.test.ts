// What a user's editor and compiler make of the built declarations.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { ROOT } from "./runtimes/project.ts";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const entries = Object.entries(exports).filter(([, entry]) => entry.import !== undefined);
const filesOf = (condition, chosen = entries) => chosen.map(([, entry]) => join(ROOT, entry[condition].types));

const BARE = {
  strict: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2022.d.ts"],
  types: [],
};

function errorsOf(files, options) {
  const host = ts.createCompilerHost(options);
  const program = ts.createProgram(files, options, host);
  return ts.getPreEmitDiagnostics(program).map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}

// Streams and files are things of a host, and so their entries need its types.
it.each([
  ["no host's types", [], entries.filter(([name]) => !["./stream", "./node", "./proto"].includes(name))],
  ["Node's types", ["node"], entries],
])("compiles with only the library es2022 and %s", (_, types, chosen) => {
  expect(errorsOf([...filesOf("import", chosen), ...filesOf("require", chosen)], { ...BARE, types })).toEqual([]);
});

it("shows a comment and an example for every public name", () => {
  const files = filesOf("import");
  const program = ts.createProgram(files, BARE);
  const checker = program.getTypeChecker();
  const seen = [];
  const lacking = [];
  const isExplained = (thing) =>
    thing.getDocumentationComment(checker).length > 0 &&
    thing.getJsDocTags(checker).some(({ name }) => name === "example");
  function visit(module, prefix) {
    for (const exported of checker.getExportsOfModule(module)) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${prefix}${exported.name}`;
      seen.push(name);
      if (symbol.flags & ts.SymbolFlags.Module) visit(symbol, `${name}.`);
      else if (!isExplained(symbol)) lacking.push(name);
    }
  }
  files.forEach((file, index) => {
    visit(checker.getSymbolAtLocation(program.getSourceFile(file)), `${entries[index][0]} `);
  });
  expect(seen).toEqual(expect.arrayContaining([". t.struct", "./http parseBody"]));
  expect(lacking).toEqual([]);
});
