/** From the arguments of `kantor sweep` to a plan. What is refused here is bad usage. */
import { existsSync, statSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { KantorError } from "../../../src/core/errors.js";
import { readNotebook } from "../../notebook/files.js";
import type { Notebook } from "../../notebook/notebook.js";
import { digestOfCode, withoutResults } from "../../sweep/code.js";
import { SweepFolder } from "../../sweep/folder.js";
import type { ParameterSet, Plan, SlurmSettings } from "../../sweep/format.js";
import { checkSbatchOption, mergeOptions } from "../../sweep/slurm/options.js";
import { RESOURCES, type SweepOptions } from "./options.js";

/** A sweep that the arguments describe, before anything of it is stored. */
export interface NewSweep {
  file: string;
  notebook: Notebook;
  sets: ParameterSet[];
}

/** The folder that the arguments name, or that belongs to the notebook which they name. */
export function locate(file: string, { out }: SweepOptions): SweepFolder {
  if (out !== undefined) return new SweepFolder(out);
  const isFolder = existsSync(file) && statSync(file).isDirectory();
  return new SweepFolder(isFolder ? file : join(parse(file).dir, `${parse(file).name}.sweep`));
}

/** Reads the notebook and its parameter sets. */
export async function readNewSweep(file: string, { parameter = [], table }: SweepOptions): Promise<NewSweep> {
  if (parameter.length === 0 && table === undefined) {
    throw new KantorError(
      "Say what to vary, as in -p depth=1,2,5 or --table sets.csv; or go on with --resume",
    );
  }
  const notebook = withoutResults(await readNotebook(file));
  // This loads the compiler, which --status need not wait for.
  const { parameterSets } = await import("../../sweep/parameter-sets.js");
  return { file, notebook, sets: parameterSets(notebook, parameter, table) };
}

/** How to use Slurm, if at all. What the options leave open is as in `stored`. */
export function slurmSettings(options: SweepOptions, stored?: SlurmSettings): SlurmSettings | undefined {
  const given = RESOURCES.filter(({ key }) => options[key] !== undefined);
  const passed = [
    ...given.map(({ key, name }) => `--${name}=${options[key]}`),
    ...(options.sbatch ?? []).map(checkSbatchOption),
  ];
  if (options.slurm ?? stored !== undefined) {
    return {
      options: mergeOptions(stored?.options ?? [], passed),
      runsPerTask: options.runsPerTask ?? stored?.runsPerTask ?? 1,
      jobs: options.jobs ?? stored?.jobs,
    };
  }
  if (passed.length === 0 && options.runsPerTask === undefined) return undefined;
  const hint = options.time === undefined ? "" : ", or limit a run on this machine with --timeout";
  throw new KantorError(`${passed[0] ?? "--runs-per-task"} is for Slurm; add --slurm${hint}`);
}

/** The plan of a new sweep, in a folder that exists. */
export function newPlan(
  folder: SweepFolder,
  { file, notebook, sets }: NewSweep,
  options: SweepOptions,
): Plan {
  const { timeout } = options;
  return {
    notebook: folder.pathTo(file),
    code: digestOfCode(notebook),
    timeout,
    slurm: slurmSettings(options),
    sets,
  };
}

/** The stored plan, with the options that are given in place of its own. */
export function resumedPlan(folder: SweepFolder, options: SweepOptions): Plan {
  const plan = folder.readPlan();
  const home = dirname(folder.notebookFile(plan));
  if (!existsSync(home)) {
    throw new KantorError(`The notebook's folder ${home} is gone; start the sweep again with -p or --table`);
  }
  return { ...plan, timeout: options.timeout ?? plan.timeout, slurm: slurmSettings(options, plan.slurm) };
}
