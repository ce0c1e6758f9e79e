import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { formatIpynb } from "../../kernel/notebook/ipynb.js";
import { parsePercent } from "../../kernel/notebook/percent.js";
import { packageRoot } from "../../kernel/package-root.js";

/** A folder with the given files, which lasts until the test ends. Its name has a space in it. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "kantor test ")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A percent script with a code cell for each source that has no marker of its own. */
export function script(...sources) {
  return sources.map((source) => (source.startsWith("// %%") ? source : `// %%\n${source}`)).join("\n\n");
}

/** The same as an .ipynb file. */
export function ipynb(...sources) {
  return formatIpynb(parsePercent(script(...sources)));
}

/** Runs the built command. The promise of its status and output also has the process, as `child`. */
export function kantor(commandArguments, options = {}) {
  const main = join(packageRoot, "dist", "kernel", "cli", "main.js");
  const child = spawn(process.execPath, [main, ...commandArguments], options);
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  onTestFinished(() => void child.kill());
  const ended = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  return Object.assign(ended, { child });
}

/** Whether a process is running. One that has ended and waits to be reaped is not. */
export function isAlive(pid) {
  const { stdout, error } = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" });
  if (error === undefined) return /^\s*[^Z\s]/.test(stdout);
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

const VALIDATE = `
import json, sys, warnings
try:
    import nbformat
except ImportError:
    sys.exit(77)
warnings.simplefilter("error")
nbformat.validate(json.load(sys.stdin.buffer))
`;

/** What Jupyter's own validator finds wrong with an .ipynb text, if anything. Skips the test where it is absent. */
export function nbformatFaults(text, skip) {
  const { status, stderr } = spawnSync("/usr/bin/python3", ["-c", VALIDATE], {
    input: text,
    encoding: "utf8",
  });
  if (status === null || status === 77) skip("needs Debian's python3-nbformat");
  return status === 0 ? "" : stderr;
}
