// API Extractor lists the members of a bundled namespace such as `t` without their signatures, and under names that
// come from a file's. So it is given each member as an export of its own.

import ts from "typescript";

/** Stands for the dot, which no exported name can hold. */
export const DOT = "$$";

function exportsOf(statements: readonly ts.Statement[]): { local: string; name: string }[] {
  return statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause, moduleSpecifier }) =>
      !moduleSpecifier && exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [],
    )
    .map(({ propertyName, name }) => ({ local: (propertyName ?? name).text, name: name.text }));
}

/** The declarations of an entry, with the members of each exported namespace moved out of it. */
export function flattenNamespaces(text: string): string {
  const { statements } = ts.createSourceFile("entry.d.ts", text, ts.ScriptTarget.Latest);
  const exported = exportsOf(statements);
  let flat = text;
  for (const { name: namespace, body } of statements.filter(ts.isModuleDeclaration).reverse()) {
    if (!body || !ts.isModuleBlock(body) || !body.statements.every(ts.isExportDeclaration)) continue;
    const members = exported
      .filter(({ local }) => local === namespace.text)
      .flatMap((outer) =>
        exportsOf(body.statements).map(({ local, name }) => `${local} as ${outer.name}${DOT}${name}`),
      );
    if (members.length > 0)
      flat = `${flat.slice(0, body.pos)} {}\nexport { ${members.join(", ")} };${flat.slice(body.end)}`;
  }
  return flat;
}
