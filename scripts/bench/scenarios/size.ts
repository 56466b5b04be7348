import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import type { Probe } from "../scenario.ts";

const TARGET_KB = 60;

export default {
  title: "an app that imports these names, minified and gzipped, with the module",
  cases: ["parse, t", "parse, stringify, t"],
  async measure(names) {
    const contents = `import { ${names} } from "zigjson"; globalThis.used = [${names}];`;
    const options = { bundle: true, minify: true, format: "esm", write: false, tsconfigRaw: {} } as const;
    const [{ contents: code }] = buildSync({ stdin: { contents, resolveDir: "." }, ...options }).outputFiles;
    const kilobytes = gzipSync(code).length / 1000;
    const verdict = `${TARGET_KB}: ${kilobytes <= TARGET_KB ? "met" : "MISSED"}`;
    return { KB: kilobytes, target: names === "parse, t" ? verdict : "" };
  },
} satisfies Probe;
