// Node takes milliseconds to load each file, so for servers the root entry is one. The other entries need its
// internals, which must not become exports. So those hang on a function, under a symbol.

import { basename } from "node:path";
import type { Plugin } from "rollup";

const TABLE = 'configure[Symbol.for("zigjson.internals")]';

/** Each edit stays within its line, so that source maps keep their lines. */
export function hiddenInternals(publicNames: readonly string[]): Plugin {
  const isPublic = (name: string): boolean => publicNames.includes(name);
  const namesIn = (list: string): string[][] => list.split(",").map((item) => item.trim().split(" as "));

  function ofRoot(code: string, isModule: boolean): string {
    if (!isModule) {
      const hidden = code.replace(/(?<![.#\w])exports\.([\w$]+)/g, (whole, name) =>
        isPublic(name) ? whole : `internals.${name}`,
      );
      return `${hidden.replace("'use strict';", "$& const internals = {};")}\nexports.${TABLE} = { ...exports, ...internals };`;
    }
    return code.replace(/^export \{(.*)\};$/m, (_, list) => {
      const all = namesIn(list).map(([local, name = local]) => ({ local, name }));
      const shown = all.filter(({ name }) => isPublic(name)).map(({ local, name }) => `${local} as ${name}`);
      return `${TABLE} = { ${all.map(({ local, name }) => `${name}: ${local}`)} }; export { ${shown} };`;
    });
  }

  function ofOther(code: string): string {
    return code
      .replace(/require\('\.\.?\/index\.cjs'\)/, `$&.${TABLE}`)
      .replace(
        /^import \{(.*)\} from ('\.\.?\/index\.js');$/m,
        (_, list, path) =>
          `import { configure } from ${path}; const { ${namesIn(list).map((names) => names.join(": "))} } = ${TABLE};`,
      );
  }

  return {
    name: "hidden-internals",
    renderChunk: (code, { fileName }, { format }) => ({
      code: /^index\.c?js$/.test(basename(fileName)) ? ofRoot(code, format === "es") : ofOther(code),
      map: null,
    }),
  };
}
