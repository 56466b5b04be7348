import { fileURLToPath } from "node:url";
import ts from "typescript";

const project = fileURLToPath(new URL("../../", import.meta.url));

/**
 * What the compiler has against `sources`, as modules of this project that are never written to disk. It is a list,
 * or an object whose keys name the files. `overrides` replaces options of the project's tsconfig.json.
 */
export function typeErrors(sources, overrides = {}) {
  const { config } = ts.readConfigFile(`${project}tsconfig.json`, ts.sys.readFile);
  const options = { ...ts.parseJsonConfigFileContent(config, ts.sys, project).options, ...overrides };
  const files = new Map(Object.entries(sources).map(([name, source]) => [`${project}${name}.ts`, source]));
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()]
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}
