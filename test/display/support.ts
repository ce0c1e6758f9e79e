import { execFileSync, spawnSync } from "node:child_process";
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

const PYTHON = "/usr/bin/python3";

/** Whether a program runs. If not, a notice says which Debian package the skipped tests need. */
export function isInstalled(debianPackage, program, ...args) {
  const isThere = spawnSync(program, args).status === 0;
  if (!isThere) console.warn(`Skipping the tests that need ${debianPackage}, which is not installed.`);
  return isThere;
}

/** Whether the system's Python has NumPy. */
export function hasNumpy() {
  return isInstalled("python3-numpy", PYTHON, "-c", "import numpy");
}

/** Runs a script with `np` imported in a folder. A failed `assert` fails the test. Returns what it prints. */
export function runNumpy(folder, script) {
  const options = { cwd: folder, encoding: "utf8", env: { ...process.env, PYTHONUTF8: "1" } };
  return execFileSync(PYTHON, ["-c", `import numpy as np\n${script}`], options);
}
