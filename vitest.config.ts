import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(`ts/entries/${path}`, import.meta.url));

export const alias = [
  { find: /^zigjson$/, replacement: source("index.ts") },
  { find: /^zigjson\/(\w+)$/, replacement: source("$1.ts") },
];

/** Tests of packaging, tools and static types, to which the builder makes no difference. */
const ONCE = "test/**/*.once.test.ts";

/** Run by `npm run test:slow`. */
const SLOW = "test/slow/**";

const shared = { alias, testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    pool: "forks",
    maxWorkers: "100%",
    projects: [
      {
        test: {
          ...shared,
          name: "generated",
          include: ["test/**/*.test.ts"],
          exclude: [SLOW],
          setupFiles: ["test/support/eager-codegen.ts"],
        },
      },
      {
        test: {
          ...shared,
          name: "closures",
          include: ["test/**/*.test.ts"],
          exclude: [ONCE, SLOW],
          setupFiles: ["test/support/no-codegen.ts"],
        },
      },
    ],
  },
});
