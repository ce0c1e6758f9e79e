/** A paper is a notebook `<name>.ipynb` with a reference file `references/<name>.json` beside it. */
import { existsSync, readdirSync } from "node:fs";
import { cp, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { readReferences, type References, type Scoreboard } from "../../src/display/references.js";
import { readNotebook } from "../notebook/files.js";
import type { Notebook } from "../notebook/notebook.js";
import { packageRoot } from "../package-root.js";
import { scoreNotebook } from "./comparisons.js";
import { withCosts } from "./costs.js";
import { executeNotebook, type ExecuteOptions, type Execution } from "./execute.js";

/** The folder of the papers that come with kantor. */
export const NOTEBOOKS_FOLDER: string = join(packageRoot, "notebooks");

/** A paper that is ready to run. */
export interface Paper {
  name: string;
  folder: string;
  notebook: Notebook;
  references: References;
}

/** A run of a paper's notebook, with the verdict on each of its reference values. */
export interface PaperResult extends Execution {
  name: string;
  scoreboard: Scoreboard;
}

function referenceFile(name: string, folder: string): string {
  return resolve(folder, "references", `${name}.json`);
}

/** The names of the papers in a folder, in alphabetical order. */
export function findPapers(folder = NOTEBOOKS_FOLDER): string[] {
  if (!existsSync(join(folder, "references"))) return [];
  const notebooks = readdirSync(folder).filter((file) => file.endsWith(".ipynb"));
  const names = notebooks.map((file) => basename(file, ".ipynb"));
  return names.filter((name) => existsSync(referenceFile(name, folder))).sort();
}

/** Reads and checks the two files of a paper. */
export async function readPaper(name: string, folder = NOTEBOOKS_FOLDER): Promise<Paper> {
  const notebook = await readNotebook(join(folder, `${name}.ipynb`));
  return { name, folder, notebook, references: readReferences(referenceFile(name, folder)) };
}

/** Runs a paper in a copy of its folder, so that files which its cells save never reach the original. */
export async function reproducePaper(paper: Paper, options: ExecuteOptions = {}): Promise<PaperResult> {
  const cwd = await mkdtemp(join(tmpdir(), "kantor-paper-"));
  try {
    const isData = (path: string) => !path.endsWith(".ipynb") && basename(path) !== "node_modules";
    await cp(paper.folder, cwd, { recursive: true, dereference: true, filter: isData });
    const execution = await executeNotebook(paper.notebook, { ...options, cwd });
    return {
      ...execution,
      notebook: withCosts(execution),
      name: paper.name,
      scoreboard: scoreNotebook(execution.notebook, paper.references),
    };
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}

/** Whether every cell ran and no value fails. */
export function isReproduced({ failure, scoreboard }: PaperResult): boolean {
  return failure === undefined && scoreboard.values.every(({ verdict }) => verdict !== "fails");
}
