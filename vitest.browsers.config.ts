import { defineConfig } from "vitest/config";

/** The browser tests in the browsers other than Chromium, whose turn comes in the slow tests. */
export default defineConfig({
  test: {
    pool: "forks",
    // Each run packs the package, which may build it.
    fileParallelism: false,
    projects: ["firefox", "webkit"].map((name) => ({
      test: {
        name,
        env: { TESTED_BROWSER: name },
        // Playwright cannot drive WebKitGTK.
        include: [
          "test/slow/runtimes/browsers.test.ts",
          ...(name === "firefox" ? ["test/slow/playground.test.ts"] : []),
        ],
        testTimeout: 120_000,
        hookTimeout: 600_000,
      },
    })),
  },
});
