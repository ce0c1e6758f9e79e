import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // No test is timed; these limits only end a hang, and leave room for a loaded machine.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Vitest's default is one less than the cores, which would idle half of a two-core machine.
    maxWorkers: "100%",
  },
});
