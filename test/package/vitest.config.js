import { defineConfig } from "vitest/config";

/** Only ends a hang: an installation from git builds everything, and may have to download it all. */
const MILLISECONDS = 1_800_000;

export default defineConfig({
  test: { include: ["test/package/install.ts"], testTimeout: MILLISECONDS, hookTimeout: MILLISECONDS },
});
