import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { HOST, RICH_DISPLAY } from "../../src/core/host.js";

/** The rich form of a value. */
export async function bundleOf(value) {
  return value[RICH_DISPLAY]();
}

/** Stands in for the kernel during one test. Returns the outputs, each as the list of bundles it was given. */
export function recordOutputs() {
  const outputs = [];
  globalThis[HOST] = {
    show(bundle) {
      const versions = [bundle];
      outputs.push(versions);
      return { update: (next) => versions.push(next) };
    },
  };
  onTestFinished(() => {
    globalThis[HOST] = undefined;
  });
  return outputs;
}

/** A folder that lasts for one test. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "kantor-display-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
