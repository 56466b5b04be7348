import { defineConfig } from "vitest/config";
import { alias } from "./vitest.config.ts";

/** Of these, `npm test` runs only the first rounds. */
const PROPERTY_TESTS = [
  "test/write/round-trip.test.ts",
  "test/interop/proto/proto.test.ts",
  "test/interop/schema/discriminators.test.ts",
  "test/interop/schema/from-*.test.ts",
  "test/interop/schema/generate-flags.test.ts",
  "test/interop/schema/infer-tag.test.ts",
];

const shared = { alias, env: { ALL_ROUNDS: "1" }, testTimeout: 600_000, hookTimeout: 600_000 };

/** Tests that install, compile, start other runtimes or take long. CI runs them after `npm test`. */
export default defineConfig({
  test: {
    pool: "forks",
    projects: [
      { test: { ...shared, name: "generated", include: ["test/slow/**/*.test.ts", ...PROPERTY_TESTS] } },
      {
        test: {
          ...shared,
          name: "closures",
          include: ["test/slow/json-schema-suite.test.ts", ...PROPERTY_TESTS],
          setupFiles: ["test/support/no-codegen.ts"],
        },
      },
    ],
  },
});
