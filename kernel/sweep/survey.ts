/** How far a sweep has come: which stored run, if any, stands for each of its parameter sets. */
import { dirname, resolve } from "node:path";
import { digestOfFile } from "./digests.js";
import type { SweepFolder } from "./folder.js";
import type { ParameterSet, Run, Work } from "./format.js";

/** A parameter set, with what is known of it. */
export interface Entry extends ParameterSet {
  /** Made with the present code and files: the first success, or else the last failure. */
  run?: Run;
  /** If there are only other runs: the files that differ from what the last of them read. */
  changedFiles: string[];
}

/** An entry for each set, in order. */
export function survey(folder: SweepFolder, work: Work): Entry[] {
  const home = dirname(folder.notebookFile(work));
  const digests = new Map<string, string | undefined>();
  function hasChanged([path, digest]: [string, string]): boolean {
    if (!digests.has(path)) digests.set(path, digestOfFile(resolve(home, path)));
    return digests.get(path) !== digest;
  }

  const entries = new Map(work.sets.map((set): [string, Entry] => [set.id, { ...set, changedFiles: [] }]));
  const runs = folder.readRuns(work).sort((a, b) => Date.parse(a.finished) - Date.parse(b.finished));
  for (const run of runs) {
    const entry = entries.get(run.id);
    if (entry === undefined || entry.run?.status === "ok") continue;
    const changed = Object.entries(run.inputs).filter(hasChanged);
    if (changed.length === 0) Object.assign(entry, { run, changedFiles: [] });
    else if (entry.run === undefined) entry.changedFiles = changed.map(([path]) => path);
  }
  return [...entries.values()];
}

/**
 * Whether a set has yet to be run. A cell that threw would throw again, and a run that timed out would do so under
 * the same limit. What kills a kernel mostly comes from outside, so that run counts as unfinished.
 */
export function isUnfinished({ run }: Entry, timeout = Infinity): boolean {
  if (run === undefined || run.status === "crashed") return true;
  return run.status === "timeout" && timeout > (run.timeout ?? 0);
}

/** Whether a set has a result. */
export function hasSucceeded({ run }: Entry): boolean {
  return run?.status === "ok";
}
