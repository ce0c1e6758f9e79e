/** Slurm's own commands. They get their arguments as a list, and no shell sees them. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { KantorError } from "../../../src/core/errors.js";

/** Defaults from the environment that would hide jobs from us, ask questions, or keep sbatch from returning. */
const DISTURBING_VARIABLE = /^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/;

/** The states of squeue(1) in which a task will do no more work. */
const ENDED_STATES = new Set([
  ...["BOOT_FAIL", "CANCELLED", "COMPLETED", "COMPLETING", "DEADLINE", "FAILED", "NODE_FAIL"],
  ...["OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "STAGE_OUT", "TIMEOUT"],
]);

/** A task of a job array that Slurm still knows. It forgets ended ones after MinJobAge, by default five minutes. */
export interface Task {
  name: string;
  /** The id of the whole array. */
  job: string;
  index: number;
  /** Such as PENDING, RUNNING or TIMEOUT. */
  state: string;
  hasEnded: boolean;
}

async function call(command: string, commandArguments: string[], signal?: AbortSignal): Promise<string> {
  const variables = Object.entries(process.env).filter(([name]) => !DISTURBING_VARIABLE.test(name));
  const options = { env: Object.fromEntries(variables), maxBuffer: Infinity, signal };
  try {
    return (await promisify(execFile)(command, commandArguments, options)).stdout;
  } catch (cause) {
    const { code, stderr, message } = cause as NodeJS.ErrnoException & { stderr?: string };
    const reason =
      code === "ENOENT"
        ? `Slurm's ${command} is not on the PATH; use a login node of the cluster`
        : `Slurm's ${command} failed:\n${stderr?.trim() || message}`;
    throw new KantorError(reason, { cause });
  }
}

/** The most tasks that an array may have, from the output of `scontrol show config`. */
export function arrayLimitIn(configuration: string): number {
  // Indices run from 0 to MaxArraySize - 1, and the scheduler may allow fewer of them in one array.
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(configuration)?.[1] ?? 0);
  const tasks = Number(/^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/im.exec(configuration)?.[1]);
  if (size > 0) return Math.min(size, tasks || Infinity);
  throw new KantorError("This cluster allows no job arrays; run the sweep without --slurm inside one job");
}

/** The most tasks that an array may have on this cluster. */
export async function arrayLimit(signal?: AbortSignal): Promise<number> {
  return arrayLimitIn(await call("scontrol", ["show", "config"], signal));
}

/** The tasks of the job arrays with these names. */
export async function listTasks(names: readonly string[], signal?: AbortSignal): Promise<Task[]> {
  if (names.length === 0) return [];
  const options = ["--noheader", "--all", "--array", "--states=all", "--format=%j %F %K %T"];
  const lines = (await call("squeue", [...options, `--name=${names.join(",")}`], signal)).split("\n");
  return lines
    .map((line) => line.trim().split(" "))
    .filter(([name]) => names.includes(name))
    .map(([name, job, index, state]) => ({
      name,
      job,
      index: Number(index),
      state,
      hasEnded: ENDED_STATES.has(state),
    }));
}

/** Submits a script, and returns the id of the job. */
export async function submitJob(options: string[], script: string[], signal?: AbortSignal): Promise<string> {
  const printed = await call("sbatch", [...options, "--parsable", ...script], signal);
  return /(\d+)(;.*)?\s*$/.exec(printed)?.[1] ?? printed.trim();
}

/** Cancels whole arrays. */
export async function cancelJobs(jobs: readonly string[], signal?: AbortSignal): Promise<void> {
  if (jobs.length > 0) await call("scancel", ["--quiet", ...jobs], signal);
}
