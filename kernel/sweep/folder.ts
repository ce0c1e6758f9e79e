import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { KantorError } from "../../src/core/errors.js";
import { fileError, readNotebook, writeText } from "../notebook/files.js";
import { formatIpynb } from "../notebook/ipynb.js";
import type { Notebook } from "../notebook/notebook.js";
import { namesIn, type Plan, readAllStored, readStored, type Run, type Work, writeStored } from "./format.js";

/** What a sweep makes before its plan is written. */
const FIRST_ENTRIES = ["locks", "runs"];

/** The path from a folder to a file, written alike on every system. */
export function portablePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** The folder in which a sweep is stored. */
export class SweepFolder {
  /** `path` is kept as the user gave it, for messages. */
  constructor(readonly path: string) {}

  get planFile(): string {
    return join(this.path, "sweep.json");
  }

  get resultsFile(): string {
    return join(this.path, "results.csv");
  }

  /** The absolute path, without links. */
  get realPath(): string {
    return realpathSync(this.path);
  }

  /** Makes the folder. One that holds other things is refused, since a sweep could overwrite them. */
  create(): void {
    const isForeign = (name: string) => !name.startsWith(".") && !FIRST_ENTRIES.includes(name);
    if (namesIn(this.path).some(isForeign) && !existsSync(this.planFile)) {
      throw new KantorError(
        `${this.path} holds other files and no sweep; give a new or empty folder to --out`,
      );
    }
    try {
      mkdirSync(this.path, { recursive: true });
    } catch (cause) {
      throw fileError("write", this.path, cause);
    }
  }

  readPlan(): Plan {
    if (!existsSync(this.planFile)) {
      throw new KantorError(
        `There is no sweep in ${this.path}; start one with -p or --table, or name its folder`,
      );
    }
    const plan = readStored(this.planFile, "sweep");
    if (plan !== undefined) return plan;
    throw new KantorError(
      `${this.planFile} is damaged; start the sweep again, which keeps the finished runs`,
    );
  }

  /** The plan that a new one would replace, if there is one that can be read. */
  earlierPlan(): Plan | undefined {
    return existsSync(this.planFile) ? readStored(this.planFile, "sweep") : undefined;
  }

  writePlan(plan: Plan): Promise<void> {
    return writeStored(this.planFile, "sweep", plan);
  }

  /** How a plan names a notebook's file, so that the two can be moved together. */
  pathTo(notebookFile: string): string {
    return portablePath(this.realPath, join(realpathSync(dirname(notebookFile)), basename(notebookFile)));
  }

  /** The absolute path of the user's notebook. */
  notebookFile(work: Work): string {
    return resolve(this.realPath, work.notebook);
  }

  /** Keeps the copy of a notebook from which runs are made, whatever becomes of the original. */
  writeCopy(code: string, notebook: Notebook): Promise<void> {
    return writeText(this.copyFile(code), formatIpynb(notebook));
  }

  readCopy(code: string): Promise<Notebook> {
    return readNotebook(this.copyFile(code));
  }

  /** Each attempt gets a name of its own, so no process ever replaces the work of another. */
  writeRun(run: Run): Promise<void> {
    const name = `${run.id}-${randomBytes(4).toString("hex")}.json`;
    return writeStored(join(this.runsFolder(run.code), name), "sweep-run", run);
  }

  /** All attempts at some work. Only their files are opened, since each task of a large sweep asks this. */
  readRuns({ code, sets }: Work): Run[] {
    const ids = new Set(sets.map(({ id }) => id));
    const isWanted = (name: string) => ids.has(name.split("-", 1)[0]);
    return readAllStored(this.runsFolder(code), "sweep-run", isWanted).filter((run) => run.code === code);
  }

  private runsFolder(code: string): string {
    return join(this.path, "runs", code);
  }

  private copyFile(code: string): string {
    return join(this.runsFolder(code), "notebook.ipynb");
  }
}
