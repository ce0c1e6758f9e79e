import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { describeFailure, describeMisses } from "../kernel/cli/summaries.js";
import { readNotebook } from "../kernel/notebook/files.js";
import { hasTag } from "../kernel/notebook/notebook.js";
import { scoreNotebook } from "../kernel/runner/comparisons.js";
import { isRunnable } from "../kernel/runner/execute.js";
import { findPapers, NOTEBOOKS_FOLDER, readPaper, reproducePaper } from "../kernel/runner/papers.js";
import { nbformatFaults } from "./support/command-line.js";

const LARGEST_NOTEBOOK_BYTES = 600_000;

/** Only ends a hang: the slowest paper may take five minutes on a quiet machine. */
const PAPER_MILLISECONDS = 900_000;

const papers = findPapers();
const notebooks = readdirSync(NOTEBOOKS_FOLDER, { recursive: true }).filter(
  (file) => file.endsWith(".ipynb") && !file.includes(".ipynb_checkpoints"),
);

test("every notebook outside the subfolders has a reference file, and every reference file a notebook", () => {
  expect(
    readdirSync(join(NOTEBOOKS_FOLDER, "references"))
      .map((file) => basename(file, ".json"))
      .sort(),
  ).toEqual(papers);
  const outermost = notebooks.filter((file) => file === basename(file));
  expect(outermost.map((file) => basename(file, ".ipynb")).sort()).toEqual(papers);
});

describe.each(notebooks)("the committed %s", (file) => {
  const path = join(NOTEBOOKS_FOLDER, file);

  test("is executed from top to bottom, without an error", async () => {
    const cells = (await readNotebook(path)).cells.filter(isRunnable);
    expect(cells.map((cell) => cell.execution_count)).toEqual(cells.map((_, index) => index + 1));
    const outputs = cells.filter((cell) => !hasTag(cell, "raises-exception")).flatMap((cell) => cell.outputs);
    expect(outputs.filter((output) => output.output_type === "error")).toEqual([]);
  });

  test("is under 600 kB", () => {
    expect(statSync(path).size).toBeLessThan(LARGEST_NOTEBOOK_BYTES);
  });

  test("is valid for Jupyter", ({ skip }) => {
    expect(nbformatFaults(readFileSync(path), skip)).toBe("");
  });
});

test.each(papers)("the paper %s shows no failing value as committed", async (name) => {
  const { notebook, references } = await readPaper(name);
  expect(describeMisses(name, scoreNotebook(notebook, references).values)).toBe("");
});

// Each paper runs in a kernel of its own, which may take 2 GB.
vi.setConfig({ maxConcurrency: 2 });

test.concurrent.for(papers)(
  "the paper %s is reproduced in the kernel",
  { timeout: PAPER_MILLISECONDS },
  async (name, { expect, signal }) => {
    const { failure, scoreboard } = await reproducePaper(await readPaper(name), { signal });
    expect(failure && describeFailure(name, failure)).toBeUndefined();
    expect(scoreboard.values).not.toEqual([]);
    expect(describeMisses(name, scoreboard.values)).toBe("");
  },
);
