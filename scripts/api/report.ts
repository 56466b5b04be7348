import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import { DOT, flattenNamespaces } from "./namespaces.ts";

type Target = string | null | { readonly [condition: string]: Target };

interface Manifest {
  readonly name: string;
  readonly exports: Readonly<Record<string, Target>>;
}

/** The `.d.cts` for `require` is bundled from the same source, so it needs no report of its own. */
function declarationsOf(target: Target): string | undefined {
  if (target === null) return undefined;
  if (typeof target === "string") return target.endsWith(".d.ts") ? target : undefined;
  return Object.values(target)
    .map(declarationsOf)
    .find((file) => file !== undefined);
}

function configOf(root: string, declarations: string, scratch: string): ExtractorConfig {
  const compilerOptions = {
    strict: true,
    target: "ES2022",
    module: "Preserve",
    moduleResolution: "Bundler",
    types: [],
    skipLibCheck: true,
  };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(root, "package.json"),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: declarations,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: [declarations] } },
      // A type that is not exported is still part of the signatures that use it.
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: "entry",
        reportFolder: scratch,
        reportTempFolder: scratch,
      },
      // Warnings would put the names of chunks, and line numbers, in the report.
      messages: {
        extractorMessageReporting: { default: { logLevel: ExtractorLogLevel.None } },
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
      },
    },
  });
}

function entriesOf({ name, exports }: Manifest): { name: string; declarations: string }[] {
  return Object.entries(exports).flatMap(([subpath, target]) => {
    const declarations = declarationsOf(target);
    if (declarations !== undefined) return [{ name: name + subpath.slice(1), declarations }];
    if (typeof target === "string" && !/\.[cm]?js$/.test(target)) return [];
    throw new Error(`The entry ${subpath} names no .d.ts file`);
  });
}

function extract(config: ExtractorConfig, compilerState: CompilerState, entry: string): string {
  const { succeeded } = Extractor.invoke(config, {
    compilerState,
    localBuild: true,
    messageCallback(message) {
      message.handled = message.logLevel !== ExtractorLogLevel.Error;
    },
  });
  if (!succeeded) throw new Error(`API Extractor could not read ${entry}`);
  const report = readFileSync(join(config.reportFolder, "entry.api.md"), "utf8");
  if (/^ +export (type )?\{/m.test(report))
    throw new Error(`A namespace of ${entry} is in a shared chunk, so its signatures would go unchecked`);
  // The bundler numbers a name that two files use, in the order of the files.
  return report
    .replace(/(?<=\w)\$\d+\b/g, "")
    .replaceAll(DOT, ".")
    .replace(/".*"/, `"${entry}"`);
}

/** API Extractor's report of each entry of the built package in `root`, by the name of its file. */
export function reportsOf(root: string): Map<string, string> {
  const entries = entriesOf(JSON.parse(readFileSync(join(root, "package.json"), "utf8")));
  // Within the package, where the types of its dependencies resolve.
  mkdirSync(join(root, "zig-out"), { recursive: true });
  const scratch = mkdtempSync(join(root, "zig-out/api-"));
  try {
    cpSync(join(root, "dist"), join(scratch, "dist"), { recursive: true });
    const files = entries.map(({ declarations }) => join(scratch, declarations));
    for (const file of files) writeFileSync(file, flattenNamespaces(readFileSync(file, "utf8")));
    const configs = files.map((file) => configOf(root, file, scratch));
    const state = CompilerState.create(configs[0], { additionalEntryPoints: files });
    return new Map(
      entries.map(({ name }, index) => [`${name.replaceAll("/", "-")}.api.txt`, extract(configs[index], state, name)]),
    );
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
