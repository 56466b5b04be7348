import ts from "typescript";

export const FENCE = /^(`{3,})(\w*)\n(.*?)^\1$/gms;

/**
 * The `ts` blocks of a page. Each `source` is padded to its place, so that an error has the line of the page. `output` is
 * the `text` block that directly follows, and `file` is the name that a first line such as `// worker.js` gives.
 */
export function samplesOf(page, text) {
  return [...text.matchAll(FENCE)]
    .filter(([, , language]) => language === "ts")
    .map((match) => {
      const before = text.slice(0, match.index).replace(/.+/g, "");
      return {
        name: `${page}:${before.length + 1}`,
        source: `${before}\n${match[3]}`,
        output: /^\n\n```text\n(.*?\n)```/s.exec(text.slice(match.index + match[0].length))?.[1],
        file: /^\/\/ ([\w-]+\.js)\n/.exec(match[3])?.[1],
      };
    });
}

/** The comment that ends the line of a statement, or else the comments directly below it. A sentence is no result. */
function resultAfter(source, end) {
  const comments = /^(?: \/\/ .*|(?:\n *\/\/ .*)+)/.exec(source.slice(end))?.[0];
  if (comments === undefined || comments.endsWith(".")) return undefined;
  return comments
    .replace(/^ *\/\/ /gm, "")
    .trim()
    .replaceAll("\n", ", ");
}

/**
 * Rewrites a sample so that it checks the results in its comments, and keeps its line numbers. In `typed`, the compiler
 * checks those of type aliases. In `script`, the `shown` of `preload.mjs` checks those of expressions.
 */
export function instrument(source) {
  const file = ts.createSourceFile("sample.ts", source, ts.ScriptTarget.Latest, true);
  const types = [];
  const values = [];

  function visit(node) {
    ts.forEachChild(node, visit);
    const ownsLine = ts.isExpressionStatement(node) || ts.isTypeAliasDeclaration(node) || ts.isVariableStatement(node);
    const result = ownsLine ? resultAfter(source, node.end) : undefined;
    if (result === undefined) return;
    const line = file.getLineAndCharacterOfPosition(node.end).line + 1;
    if (ts.isVariableStatement(node))
      throw new Error(`Line ${line}: a declaration has no result. End a remark with a full stop.`);
    if (ts.isTypeAliasDeclaration(node)) {
      const same = `(<T>() => T extends ${node.name.text} ? 1 : 0) extends <T>() => T extends ${result} ? 1 : 0`;
      types.push({ start: node.end, end: node.end, text: ` true satisfies ${same} ? true : false;` });
    } else {
      values.push({ start: node.getStart(), end: node.end, text: checked(node.expression, line, result), line });
    }
  }
  ts.forEachChild(file, visit);

  const expected = `shown.expect(${JSON.stringify(values.map(({ line }) => line))});`;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  return {
    typed: edited(source, types),
    script: ts.transpileModule(expected + edited(source, values), { compilerOptions }).outputText,
    results: types.length + values.length,
  };
}

function checked(expression, line, result) {
  const code = /^throws (\w+)$/.exec(result)?.[1];
  if (code !== undefined) {
    return `try { ${expression.getText()}; } catch (error) { shown.add(${line}, [error.code ?? error.name], ["${code}"]); }`;
  }
  const prints = ts.isCallExpression(expression) && expression.expression.getText().startsWith("console.");
  const values = prints ? expression.arguments : [expression];
  return `shown.add(${line}, [${values.map((value) => value.getText())}], [${result}]);`;
}

function edited(source, edits) {
  return edits.reduceRight((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), source);
}
