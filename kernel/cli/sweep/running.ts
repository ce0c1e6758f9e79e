/** Making runs on this machine, be it the user's or a node of a cluster. */
import { KantorError } from "../../../src/core/errors.js";
import { progress } from "../../../src/display/progress.js";
import { sideBySide } from "../../runner/side-by-side.js";
import type { SweepFolder } from "../../sweep/folder.js";
import type { Work } from "../../sweep/format.js";
import { runSet } from "../../sweep/run-set.js";
import { readArray, setsOfTask } from "../../sweep/slurm/arrays.js";
import { hasSucceeded, survey } from "../../sweep/survey.js";
import { describeRun } from "./messages.js";

/** How often the bar is given the chance to redraw its estimate. */
const REDRAW_MILLISECONDS = 200;

const ERASE_LINE = "\r\x1b[K";

/** Makes and stores runs, `jobs` at a time. A terminal gets a bar and the failures; a log gets a line a run. */
export async function runHere(
  folder: SweepFolder,
  work: Work,
  jobs: number,
  signal: AbortSignal,
): Promise<number> {
  const { code, timeout, sets } = work;
  const context = {
    code,
    timeout,
    signal,
    notebook: await folder.readCopy(code),
    file: folder.notebookFile(work),
  };
  const { isTTY } = process.stderr;
  const bar = progress({ label: "runs", total: sets.length });
  const timer = setInterval(() => bar.tick(0), REDRAW_MILLISECONDS);
  let finished = 0;
  let failures = 0;
  try {
    await sideBySide(sets, jobs, async (set) => {
      signal.throwIfAborted();
      const run = await runSet(set, context);
      await folder.writeRun(run);
      finished++;
      if (run.status !== "ok") failures++;
      // The first failure comes with its trace. Later ones are mostly the same.
      const line = `[${finished}/${sets.length}] ${describeRun(run, failures === 1)}`;
      if (!isTTY) console.error(line);
      else if (run.status !== "ok") console.error(ERASE_LINE + line);
      bar.tick();
    });
    return failures;
  } finally {
    clearInterval(timer);
    bar.done();
  }
}

/** Makes the runs of the task that Slurm has started. Resolves to the number that failed. */
export function runTask(folder: SweepFolder, name: string, signal: AbortSignal): Promise<number> {
  const array = readArray(folder, name);
  const sets = setsOfTask(array, Number(process.env.SLURM_ARRAY_TASK_ID));
  if (sets.length === 0) throw new KantorError("--task is for the job arrays that --slurm submits");
  // Slurm starts a task again after a node has failed, or another job has displaced it.
  const unfinished = survey(folder, { ...array, sets }).filter((entry) => !hasSucceeded(entry));
  return runHere(folder, { ...array, sets: unfinished }, 1, signal);
}
