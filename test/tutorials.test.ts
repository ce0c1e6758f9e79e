// Each tutorial runs alone in an empty folder. One more cell then reads a number that it computed.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { describeFailure } from "../kernel/cli/summaries.js";
import { readNotebook } from "../kernel/notebook/files.js";
import { bundlesOf } from "../kernel/notebook/notebook.js";
import { parsePercent } from "../kernel/notebook/percent.js";
import { failedComparisons } from "../kernel/runner/comparisons.js";
import { executeNotebook } from "../kernel/runner/execute.js";
import { findPapers, NOTEBOOKS_FOLDER } from "../kernel/runner/papers.js";
import { folderWith } from "./support/command-line.js";

const FOLDER = join(NOTEBOOKS_FOLDER, "tutorials");

/** The tutorial, an expression in its names, the known value, and the largest difference. */
const CHECKS = [
  ["first-steps", "hydrogen.energies[1]", -1 / 18, 1e-11],
  // Morse's closed form, as far as 36 points allow.
  ["potential-from-a-file", "levels.energies[0]", -36124.8954, 5e-3],
  ["coupled-channels", "lengths[10].value / exactLength(180)", 1, 1e-7],
  // The squares of the two frequencies have the sum 1.2 and the product 0.1.
  ["adiabatic-method", "states.energies[0]", Math.sqrt(1.2 + 2 * Math.sqrt(0.1)) / 2, 1e-9],
  ["driven-systems", "centre[80]", -0.8 * Math.PI, 1e-7],
  ["two-dimensions", "states.energies[7] / unit", (16 * Math.PI ** 2) / 3, 1e-7],
  ["three-bodies", "ion.energies[0]", -0.527751017, 5e-6],
  ["your-own-paper", "virial", 1 / 3, 1e-9],
];

test("every tutorial is checked, and none is taken for a paper", () => {
  const names = readdirSync(FOLDER)
    .filter((file) => file.endsWith(".ipynb"))
    .map((file) => basename(file, ".ipynb"));
  expect(names.sort()).toEqual(CHECKS.map(([name]) => name).sort());
  expect(findPapers().filter((paper) => names.some((name) => paper.endsWith(name)))).toEqual([]);
});

test.each(CHECKS)("the tutorial %s gives %s", async (name, expression, known, tolerance) => {
  const tutorial = await readNotebook(join(FOLDER, `${name}.ipynb`));
  const cells = [...tutorial.cells, ...parsePercent(expression).cells];
  const cwd = folderWith({});
  const { notebook, failure } = await executeNotebook({ ...tutorial, cells }, { cwd });

  expect(failure && describeFailure(name, failure)).toBeUndefined();
  const texts = bundlesOf(notebook.cells).map((bundle) => bundle["text/plain"]);
  expect(Math.abs(Number(texts.at(-1)) - known)).toBeLessThan(tolerance);
  expect(texts.filter((text) => text.startsWith("Warning:"))).toEqual([]);
  expect(failedComparisons(notebook)).toEqual([]);
  expect(readdirSync(cwd)).toEqual([]);
});
