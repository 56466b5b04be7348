// Writes `Tag.int`, `COMMA` and the like as numbers. A `switch` over properties is a chain of loads, and so is each use of
// a constant from another chunk.

import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { transform } from "esbuild";
import type { Plugin } from "rollup";

const SOURCES = ["ts/base/generated/abi.ts", "ts/base/ascii.ts"];

type Constants = Readonly<Record<string, unknown>>;

export async function inlineConstants(): Promise<Plugin> {
  const byFile = new Map<string, Constants>();
  for (const path of SOURCES) byFile.set(basename(path), await import(pathToFileURL(path).href));
  return {
    name: "inline-constants",
    async transform(code) {
      const define: Record<string, string> = {};
      const tables = new Map<string, Constants>();
      const kept = code.replace(/import \{([^}]*)\} from "[^"]*\/([^"/]*)"/g, (whole, list: string, file: string) => {
        const constants = byFile.get(file) ?? {};
        const others = list.split(",").filter((specifier) => {
          const name = specifier.trim();
          const value = constants[name];
          if (typeof value === "object") tables.set(name, value as Constants);
          if (typeof value === "number") define[name] = String(value);
          return typeof value !== "number";
        });
        return whole.replace(list, others.join(",").replaceAll("\n", " ") + list.replace(/[^\n]/g, ""));
      });
      const inlined = kept.replace(/(?<![.\w])([A-Z]\w+)\.(\w+)\b/g, (whole, table: string, name: string) =>
        Object.hasOwn(tables.get(table) ?? {}, name) ? `(${tables.get(table)?.[name]})` : whole,
      );
      if (inlined === code && Object.keys(define).length === 0) return undefined;
      // The edits so far have kept every line in its place.
      return transform(inlined, { define, sourcemap: true });
    },
  };
}
