/**
 * A sweep's job arrays. Each has a file that says what its tasks run, written before it is submitted, and is found
 * in the queue by its name. So a command that is killed while it submits loses track of nothing.
 */
import { randomBytes } from "node:crypto";
import { realpathSync } from "node:fs";
import { join, parse } from "node:path";
import { KantorError } from "../../../src/core/errors.js";
import { writeText } from "../../notebook/files.js";
import type { SweepFolder } from "../folder.js";
import {
  type JobArray,
  type ParameterSet,
  readAllStored,
  readStored,
  type SlurmSettings,
  type Work,
  writeStored,
} from "../format.js";
import { arrayLimit, listTasks, submitJob, type Task } from "./commands.js";

/** The same for every sweep. The command comes as its arguments, which the shell passes on unread. */
const TASK_SCRIPT = '#!/bin/sh\nexec "$@"\n';

const SUBFOLDER = "slurm";

/** A task with the runs that it is to make. */
export interface SweepTask extends Task {
  code: string;
  sets: ParameterSet[];
  log: string;
}

const arrayFile = (folder: SweepFolder, name: string) => join(folder.path, SUBFOLDER, `${name}.json`);

/** The parameter sets of one task. */
export function setsOfTask({ sets, runsPerTask }: JobArray, index: number): ParameterSet[] {
  return sets.slice(index * runsPerTask, (index + 1) * runsPerTask);
}

/** Reads what a job array is to run. */
export function readArray(folder: SweepFolder, name: string): JobArray {
  const array = readStored(arrayFile(folder, name), "sweep-array");
  if (array !== undefined) return array;
  throw new KantorError(`${arrayFile(folder, name)} is damaged; submit the sweep again`);
}

/** The tasks of a folder that Slurm knows, oldest first. Slurm is not asked if nothing was ever submitted. */
export async function tasksOf(folder: SweepFolder, signal: AbortSignal): Promise<SweepTask[]> {
  const arrays = readAllStored(join(folder.path, SUBFOLDER), "sweep-array");
  const tasks = await listTasks(
    arrays.map(({ name }) => name),
    signal,
  );
  return arrays
    .flatMap((array) =>
      tasks
        .filter(({ name }) => name === array.name)
        .map((task) => ({
          ...task,
          code: array.code,
          sets: setsOfTask(array, task.index),
          log: join(folder.path, SUBFOLDER, `${array.name}-${task.index}.log`),
        })),
    )
    .sort((a, b) => Number(a.job) - Number(b.job));
}

/** In a pattern of sbatch, %a is the task's index and %% a percent sign. A backslash turns both off. */
function logPattern(root: string, name: string): string {
  if (!root.includes("\\")) return join(root.replaceAll("%", "%%"), SUBFOLDER, `${name}-%a.log`);
  throw new KantorError(
    `Slurm cannot write logs to ${root}, which holds a backslash; choose another folder with --out`,
  );
}

/** Submits the sets in as few arrays as the cluster allows, and yields each as it is accepted. */
export async function* submitArrays(
  folder: SweepFolder,
  { notebook, code, timeout, sets }: Work,
  { options, runsPerTask, jobs }: SlurmSettings,
  signal: AbortSignal,
): AsyncGenerator<{ job: string; runs: number }> {
  if (process.env.SBATCH_CLUSTERS) {
    throw new KantorError("SBATCH_CLUSTERS would send the jobs where the sweep cannot follow them; unset it");
  }
  const runsPerArray = runsPerTask * (await arrayLimit(signal));
  const root = folder.realPath;
  const script = join(root, SUBFOLDER, "task.sh");
  await writeText(script, TASK_SCRIPT);
  const kantor = [process.execPath, realpathSync(process.argv[1])];
  const stem = parse(notebook).name.replace(/\W+/g, "_").slice(0, 20);

  for (let start = 0; start < sets.length; start += runsPerArray) {
    const name = `${stem}-${randomBytes(6).toString("hex")}`;
    const part = sets.slice(start, start + runsPerArray);
    await writeStored(arrayFile(folder, name), "sweep-array", {
      name,
      notebook,
      code,
      timeout,
      runsPerTask,
      sets: part,
    });
    const own = [
      `--job-name=${name}`,
      `--array=0-${Math.ceil(part.length / runsPerTask) - 1}${jobs === undefined ? "" : `%${jobs}`}`,
      `--chdir=${root}`,
      `--output=${logPattern(root, name)}`,
    ];
    const job = await submitJob(
      [...own, ...options],
      [script, ...kantor, "sweep", root, "--task", name],
      signal,
    );
    yield { job, runs: part.length };
  }
}
