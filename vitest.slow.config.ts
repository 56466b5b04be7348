import { defineConfig } from "vitest/config";
import { alias } from "./vitest.config.ts";

/** Tests that install, compile, or start other runtimes. CI runs them after `npm test`. */
export default defineConfig({
  test: { alias, pool: "forks", include: ["test/slow/**/*.test.ts"], testTimeout: 600_000, hookTimeout: 600_000 },
});
