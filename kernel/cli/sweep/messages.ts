/** What `kantor sweep` says about runs. */
import { counted } from "../../../src/core/errors.js";
import type { Table } from "../../../src/display/table.js";
import { toLiteral } from "../../notebook/literal.js";
import { formatSeconds } from "../../runner/verdicts.js";
import type { ParameterSet, Run } from "../../sweep/format.js";
import type { SweepTask } from "../../sweep/slurm/arrays.js";
import type { Entry } from "../../sweep/survey.js";

/** One slip can fail every run. The run files hold all the messages. */
const MOST_LISTED = 10;

const STATES = [
  "done",
  "failed",
  "timed out",
  "crashed",
  "running",
  "queued",
  "outdated",
  "not run",
] as const;

const STATE_OF_RUN = { ok: "done", failed: "failed", timeout: "timed out", crashed: "crashed" } as const;

function nameOf({ parameters }: ParameterSet): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name}=${toLiteral(value)}`)
    .join(" ");
}

/** A run's parameters and how it ended, in one line unless `inFull`. */
export function describeRun(run: Run, inFull = false): string {
  const { message = `done in ${formatSeconds(run.seconds)}` } = run;
  return `${nameOf(run)}: ${inFull ? message.replaceAll("\n", "\n    ") : message.split("\n", 1)[0]}`;
}

function stateOf({ run, changedFiles }: Entry, task?: SweepTask): (typeof STATES)[number] {
  if (run?.status !== "ok" && task?.hasEnded === false) {
    return task.state === "RUNNING" ? "running" : "queued";
  }
  if (run !== undefined) return STATE_OF_RUN[run.status];
  return changedFiles.length > 0 ? "outdated" : "not run";
}

function describeTrouble(entry: Entry, task?: SweepTask): string[] {
  if (entry.run?.status === "ok" || task?.hasEnded === false) return [];
  if (entry.run !== undefined) return [describeRun(entry.run)];
  if (task === undefined || ["COMPLETED", "COMPLETING", "CANCELLED"].includes(task.state)) return [];
  return [`${nameOf(entry)}: Slurm ended task ${task.job}_${task.index} as ${task.state}; see ${task.log}`];
}

/** The count of runs in each state, and what went wrong. `tasks` has the last Slurm task of a set, by its id. */
export function describeState(entries: readonly Entry[], tasks?: ReadonlyMap<string, SweepTask>): string {
  const states = entries.map((entry) => stateOf(entry, tasks?.get(entry.id)));
  const counts = STATES.flatMap((state) => {
    const count = states.filter((one) => one === state).length;
    return count === 0 ? [] : [`${count} ${state}`];
  });
  const troubles = entries.flatMap((entry) => describeTrouble(entry, tasks?.get(entry.id)));
  const listed = troubles.slice(0, MOST_LISTED);
  if (troubles.length > listed.length) listed.push(`and ${troubles.length - listed.length} more`);
  return [`${counted(entries.length, "run")}: ${counts.join(", ")}`, ...listed].join("\n  ");
}

/** Says which files have changed since runs read them, if any has. */
export function describeChangedFiles(entries: readonly Entry[]): string | undefined {
  const outdated = entries.filter(({ changedFiles }) => changedFiles.length > 0);
  if (outdated.length === 0) return undefined;
  const files = [...new Set(outdated.flatMap(({ changedFiles }) => changedFiles))];
  const names = files.slice(0, MOST_LISTED).join(", ") + (files.length > MOST_LISTED ? ", …" : "");
  return `Changed or missing: ${names}. The results of ${counted(outdated.length, "run")} are kept, but not used.`;
}

/** The call that loads a gathered table. */
export function loadingCall(path: string, { columns, rows }: Table): string {
  const text = columns.filter((_, column) => rows.some((row) => typeof row[column] === "string"));
  return `readTable(${toLiteral(path)}${text.length === 0 ? "" : `, { text: ${toLiteral(text)} }`})`;
}
