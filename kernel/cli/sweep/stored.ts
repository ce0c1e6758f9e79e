/** What `kantor sweep` does with a stored sweep without starting runs: --status, --gather and --cancel. */
import { dirname } from "node:path";
import { counted, KantorError } from "../../../src/core/errors.js";
import { readNotebook } from "../../notebook/files.js";
import { digestOfCode } from "../../sweep/code.js";
import { portablePath, SweepFolder } from "../../sweep/folder.js";
import type { Plan } from "../../sweep/format.js";
import { gather, keepResults } from "../../sweep/gather.js";
import { type SweepTask, tasksOf } from "../../sweep/slurm/arrays.js";
import { cancelJobs } from "../../sweep/slurm/commands.js";
import { type Entry, hasSucceeded, survey } from "../../sweep/survey.js";
import { checkUsage, FAILURE, SUCCESS } from "../exit-status.js";
import { describeChangedFiles, describeState, loadingCall } from "./messages.js";

/** Warns if the user's notebook is no longer the one that the plan was made of. */
export async function noticeEdits(folder: SweepFolder, plan: Plan): Promise<void> {
  const file = folder.notebookFile(plan);
  const notebook = await readNotebook(file).catch(() => undefined);
  if (notebook === undefined || digestOfCode(notebook) === plan.code) return;
  console.error(
    `warning: the code of ${file} has changed. This sweep keeps to the code that it began with; for the new code, start it again with -p or --table.`,
  );
}

/** The folder's tasks, or none if Slurm cannot say, as where the folder is a copy on another machine. */
export async function tasksIfKnown(folder: SweepFolder, signal: AbortSignal): Promise<SweepTask[]> {
  try {
    return await tasksOf(folder, signal);
  } catch (error) {
    if (!(error instanceof KantorError) || signal.aborted) throw error;
    console.error(`warning: what is queued is not known. ${error.message}`);
    return [];
  }
}

/** For each set of a plan, the task that is at work on it, or else the last that was. */
export function tasksBySet(tasks: readonly SweepTask[], { code }: Plan): Map<string, SweepTask> {
  const own = tasks
    .filter((task) => task.code === code)
    .sort((a, b) => Number(b.hasEnded) - Number(a.hasEnded));
  return new Map(own.flatMap((task) => task.sets.map(({ id }) => [id, task])));
}

/** Warns of tasks that hold resources for code which the plan has left behind. */
export function noticeOtherTasks(tasks: readonly SweepTask[], { code }: Plan): void {
  const count = tasks.filter((task) => !task.hasEnded && task.code !== code).length;
  if (count > 0) {
    console.error(`warning: Slurm still has ${counted(count, "task")} of earlier code; --cancel ends all.`);
  }
}

/** Says which runs have lost their standing to a changed file, and keeps the table that they may be in. */
export async function noticeChangedFiles(folder: SweepFolder, entries: readonly Entry[]): Promise<void> {
  const changes = describeChangedFiles(entries);
  if (changes === undefined) return;
  const kept = await keepResults(folder);
  console.error(kept === undefined ? changes : `${changes} The last table is ${kept}`);
}

/** `--status`. It changes nothing. */
export async function showStatus(folder: SweepFolder, signal: AbortSignal): Promise<number> {
  const plan = await checkUsage(async () => folder.readPlan());
  await noticeEdits(folder, plan);
  // In this order, a task that ends in between is not taken for one that left nothing.
  const tasks = await tasksIfKnown(folder, signal);
  const entries = await checkUsage(async () => survey(folder, plan));
  noticeOtherTasks(tasks, plan);
  console.log(describeState(entries, tasksBySet(tasks, plan)));
  const changes = describeChangedFiles(entries);
  if (changes !== undefined) console.log(changes);
  const jobs = new Set(tasks.filter(({ hasEnded }) => !hasEnded).map(({ job }) => job));
  if (jobs.size > 0) console.log(`In Slurm's queue: job ${[...jobs].join(", ")}`);
  return SUCCESS;
}

/** Writes the table of the stored plan, says how it stands, and returns the exit status. */
export async function gatherAndReport(folder: SweepFolder, tasks: readonly SweepTask[]): Promise<number> {
  const plan = await checkUsage(async () => folder.readPlan());
  const entries = await checkUsage(async () => survey(folder, plan));
  await noticeChangedFiles(folder, entries);
  const results = gather(folder, entries);

  const successes = entries.filter(hasSucceeded);
  if (successes.length > 0 && successes.every(({ run }) => run?.values.length === 0)) {
    console.error(
      "warning: the notebook recorded nothing; name its results in a cell, as in record({ energy })",
    );
  }
  console.log(describeState(entries, tasksBySet(tasks, plan)));
  const path = portablePath(dirname(folder.notebookFile(plan)), new SweepFolder(folder.realPath).resultsFile);
  console.log(
    `Wrote ${folder.resultsFile}. A notebook beside the swept one loads it with\n  ${loadingCall(path, results)}`,
  );
  return successes.length === entries.length ? SUCCESS : FAILURE;
}

/** `--gather`. */
export async function gatherStored(folder: SweepFolder, signal: AbortSignal): Promise<number> {
  await noticeEdits(folder, await checkUsage(async () => folder.readPlan()));
  return gatherAndReport(folder, await tasksIfKnown(folder, signal));
}

/** `--cancel`: ends every job of the folder, whichever code it runs. */
export async function cancel(folder: SweepFolder, signal: AbortSignal): Promise<number> {
  await checkUsage(async () => folder.readPlan());
  const tasks = (await tasksOf(folder, signal)).filter(({ hasEnded }) => !hasEnded);
  await cancelJobs([...new Set(tasks.map(({ job }) => job))], signal);
  console.log(
    tasks.length === 0
      ? "No task of this sweep is in Slurm's queue."
      : `Cancelled ${counted(tasks.length, "task")}. Finished runs are kept, and --resume submits the rest.`,
  );
  return SUCCESS;
}
