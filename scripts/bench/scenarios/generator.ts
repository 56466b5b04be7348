import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { type GenerateOptions, generateTypeScript } from "zigjson/schema";
import { bundled } from "../../runtimes/bundlers.ts";
import { bodiesOf, GITHUB_API, type GitHubApi } from "../github-api.ts";
import { typeCheck } from "../probes/type-check.ts";
import type { Probe } from "../scenario.ts";

const FOLDER = "zig-out/bench/generator";

/** GitHub's `label`, as a person would declare it. It needs the same parts of the library as the generated one. */
const LABEL = `t.struct({ id: t.i64, node_id: t.string, url: t.string, name: t.string, description: t.nullable(t.string),
  color: t.string, default: t.bool }, { unknownFields: "ignore" })`;

type Row = Awaited<ReturnType<Probe["measure"]>>;

function within(figure: number, must: number, aim?: number): string {
  const verdict = (limit: number): string => `${limit}: ${figure <= limit ? "met" : "MISSED"}`;
  return aim === undefined ? verdict(must) : `${verdict(must)}; aim ${verdict(aim)}`;
}

function requestBodies(document: GitHubApi): Row {
  const declared = new Set(generateTypeScript(document, { operations: true }).match(/(?<=^export const )\w+/gm));
  const requests = bodiesOf(document).filter(({ direction }) => direction === "request");
  // Where a schema has the name, the operation's body gets a longer one.
  const count = requests.filter(({ name }) => declared.has(name) || declared.has(`${name}Body`)).length;
  return { figure: count, target: `${requests.length}: ${count === requests.length ? "met" : "MISSED"}` };
}

async function bundleSize(document: GitHubApi, bundler: "esbuild" | "Vite"): Promise<Row> {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/api.ts`, generateTypeScript(document, { operations: true }));
  const sizeOf = async (imports: string, type: string): Promise<number> =>
    (await bundled(bundler, `${imports} globalThis.used = [parse, ${type}];`, FOLDER)).length / 1000;
  const generated = await sizeOf('import { parse } from "zigjson"; import { Label } from "./api.ts";', "Label");
  // The library is what an app bundles with the same type written by hand, less that type's own text.
  const library = (await sizeOf('import { parse, t } from "zigjson";', LABEL)) - LABEL.length / 1000;
  return { figure: generated - library, target: within(generated - library, 5) };
}

function compiled(document: GitHubApi, options: GenerateOptions): Row {
  const source = generateTypeScript(document, options);
  const seconds = typeCheck(`${FOLDER}/api.mts`, source, "--declaration", "--emitDeclarationOnly");
  const megabytes = statSync(`${FOLDER}/api.d.mts`).size / 1e6;
  return {
    figure: `${seconds.toFixed(1)} s; ${megabytes.toFixed(1)} MB`,
    target: `s ${within(seconds, 40, 15)}. MB ${within(megabytes, 15, 6)}`,
  };
}

const CASES: Readonly<Record<string, (document: GitHubApi) => Row | Promise<Row>>> = {
  "request bodies with a type": requestBodies,
  "KB for one type, by esbuild": (document) => bundleSize(document, "esbuild"),
  "KB for one type, by Vite": (document) => bundleSize(document, "Vite"),
  "tsc and declarations": (document) => compiled(document, {}),
  "tsc and declarations, with operations": (document) => compiled(document, { operations: true }),
};

export default {
  title: "the TypeScript that is generated from GitHub's OpenAPI document",
  cases: Object.keys(CASES),
  needsPackages: true,
  async measure(name, host) {
    return CASES[name](JSON.parse(new TextDecoder().decode(await host.readData(GITHUB_API))));
  },
} satisfies Probe;
