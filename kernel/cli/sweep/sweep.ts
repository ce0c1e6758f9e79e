import { rm } from "node:fs/promises";
import { counted } from "../../../src/core/errors.js";
import { defaultJobs } from "../../runner/side-by-side.js";
import type { SweepFolder } from "../../sweep/folder.js";
import type { Plan, SlurmSettings, Work } from "../../sweep/format.js";
import { gather, keepResults } from "../../sweep/gather.js";
import { lockFolder } from "../../sweep/lock.js";
import { submitArrays, type SweepTask, tasksOf } from "../../sweep/slurm/arrays.js";
import { type Entry, hasSucceeded, isUnfinished, survey } from "../../sweep/survey.js";
import { checkUsage, FAILURE, stoppedStatus, SUCCESS } from "../exit-status.js";
import type { SweepOptions } from "./options.js";
import { locate, newPlan, type NewSweep, readNewSweep, resumedPlan, slurmSettings } from "./prepare.js";
import {
  cancel,
  gatherAndReport,
  gatherStored,
  noticeChangedFiles,
  noticeEdits,
  noticeOtherTasks,
  showStatus,
  tasksBySet,
  tasksIfKnown,
} from "./stored.js";

/** Makes a plan the folder's own. At no moment does the table belong to another plan. */
async function adopt(folder: SweepFolder, plan: Plan, entries: Entry[], fresh?: NewSweep): Promise<void> {
  const earlier = folder.earlierPlan();
  if (fresh === undefined) await noticeEdits(folder, plan);
  else await folder.writeCopy(plan.code, fresh.notebook);

  if (earlier !== undefined && earlier.code !== plan.code) {
    const kept = await keepResults(folder);
    const table = kept === undefined ? "" : ` Its table is ${kept}`;
    console.error(
      `The notebook's code has changed. The runs of the earlier code are kept, but not used.${table}`,
    );
  } else {
    await noticeChangedFiles(folder, entries);
  }
  await rm(folder.resultsFile, { force: true });
  await folder.writePlan(plan);
  gather(folder, entries);
}

/** The runs to start: those that are unfinished, or have failed if `retry`, and are not in Slurm's queue. */
function chooseWork(plan: Plan, entries: Entry[], tasks: SweepTask[], retry = false): Work {
  const bySet = tasksBySet(tasks, plan);
  const open = entries.filter((entry) => !hasSucceeded(entry));
  const idle = open.filter(({ id }) => bySet.get(id)?.hasEnded !== false);
  const chosen = idle.filter((entry) => retry || isUnfinished(entry, plan.timeout));
  const counts: [number, string][] = [
    [entries.length - open.length, "done before"],
    [open.length - idle.length, "in Slurm's queue"],
    [idle.length - chosen.length, "failed before (--retry repeats them)"],
  ];
  const parts = counts.filter(([count]) => count > 0).map((part) => part.join(" "));
  console.error(`${counted(entries.length, "run")}: ${[...parts, `${chosen.length} to do`].join(", ")}`);
  return { ...plan, sets: chosen.map(({ id, parameters }) => ({ id, parameters })) };
}

async function submit(
  folder: SweepFolder,
  work: Work,
  slurm: SlurmSettings,
  signal: AbortSignal,
): Promise<number> {
  for await (const { job, runs } of submitArrays(folder, work, slurm, signal)) {
    console.log(`Submitted job ${job}, with ${counted(runs, "run")}`);
  }
  console.error(
    "Follow the sweep with --status in place of the other options, and write its table with --gather.",
  );
  return SUCCESS;
}

/** Stores the plan, and runs or submits what it lacks. The caller holds the folder's lock. */
async function advance(
  folder: SweepFolder,
  fresh: NewSweep | undefined,
  options: SweepOptions,
  signal: AbortSignal,
) {
  const plan = await checkUsage(async () =>
    fresh ? newPlan(folder, fresh, options) : resumedPlan(folder, options),
  );
  // The queue is read before the runs, so that a task which ends in between is seen in one of them.
  const tasks = await (plan.slurm ? tasksOf : tasksIfKnown)(folder, signal);
  const entries = await checkUsage(async () => survey(folder, plan));
  await adopt(folder, plan, entries, fresh);
  noticeOtherTasks(tasks, plan);

  const work = chooseWork(plan, entries, tasks, options.retry);
  const isWaiting = tasks.some(({ hasEnded }) => !hasEnded);
  if (plan.slurm && (work.sets.length > 0 || isWaiting)) return submit(folder, work, plan.slurm, signal);
  try {
    const { runHere } = await import("./running.js");
    await runHere(folder, work, options.jobs ?? defaultJobs(), signal);
  } catch (error) {
    if (!signal.aborted) throw error;
    await gatherAndReport(folder, tasks);
    throw error;
  }
  return gatherAndReport(folder, tasks);
}

async function start(file: string, folder: SweepFolder, options: SweepOptions, signal: AbortSignal) {
  const fresh = options.resume ? undefined : await checkUsage(() => readNewSweep(file, options));
  const unlock = await checkUsage(() => {
    // Whatever can be refused is refused before the folder is touched.
    slurmSettings(options, fresh ? undefined : folder.readPlan().slurm);
    folder.earlierPlan();
    folder.create();
    return lockFolder(folder.path);
  });
  try {
    return await advance(folder, fresh, options, signal);
  } finally {
    unlock();
  }
}

/** `kantor sweep`: returns the exit status. */
export async function sweep(file: string, options: SweepOptions, signal: AbortSignal): Promise<number> {
  const folder = locate(file, options);
  if (options.status) return showStatus(folder, signal);
  if (options.gather) return gatherStored(folder, signal);
  if (options.cancel) return cancel(folder, signal);
  try {
    if (options.task === undefined) return await start(file, folder, options, signal);
    const { runTask } = await import("./running.js");
    return (await runTask(folder, options.task, signal)) === 0 ? SUCCESS : FAILURE;
  } catch (error) {
    if (!signal.aborted) throw error;
    console.error("Stopped. The finished runs are kept, and --resume does the rest.");
    return stoppedStatus(signal);
  }
}
