import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../../dist/kernel/cli/main.js", import.meta.url));

/** Every paper has a kernel of its own, so all figures are cold. */
const rowOf = (problem, cold, coldMemory) => ({ problem, cold, coldMemory });

/** `kantor reproduce` as a user runs it: papers side by side, each with its kernel's start, then the report. */
function run() {
  const out = mkdtempSync(join(tmpdir(), "kantor-bench-"));
  try {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [COMMAND, "reproduce", "--json", "--out", out],
      {
        encoding: "utf8",
        maxBuffer: Infinity,
      },
    );
    const total = performance.now() - start;
    if (status !== 0) throw new Error(`kantor reproduce failed:\n${stderr}`);
    const rows = JSON.parse(stdout).papers.map(({ paper, seconds }) => {
      const { metadata } = JSON.parse(readFileSync(join(out, `${paper}.ipynb`), "utf8"));
      return rowOf(paper, 1000 * seconds, metadata.kantor.megabytes);
    });
    return [...rows, rowOf(`all ${rows.length}, with the report`, total)];
  } finally {
    rmSync(out, { recursive: true });
  }
}

export const cases = [{ problem: "the papers", run }];
