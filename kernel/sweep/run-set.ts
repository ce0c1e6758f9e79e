import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { toLiteral } from "../notebook/literal.js";
import { hasTag, INJECTED_TAG, type Notebook } from "../notebook/notebook.js";
import { withParameters } from "../notebook/parameters.js";
import { packageVersion } from "../package-root.js";
import { errorText, executeNotebook, type Failure } from "../runner/execute.js";
import { portablePath } from "./folder.js";
import type { ParameterSet, Run, Work } from "./format.js";
import { JOURNAL_VARIABLE, readJournal } from "./journal.js";
import { importedFiles } from "./modules.js";

/** What the runs of a sweep share. */
export interface RunContext extends Pick<Work, "code" | "timeout"> {
  notebook: Notebook;
  /** The absolute path of the user's notebook. */
  file: string;
  signal: AbortSignal;
}

/** A timer overflows beyond this, about 25 days. */
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** Cells are counted as in the user's notebook, without the one that sets the parameters. */
function placeOf({ index }: Failure, { cells }: Notebook): string {
  const injected = cells.findIndex((cell) => hasTag(cell, INJECTED_TAG));
  return index === injected ? "the parameters" : `cell ${index < injected ? index + 1 : index}`;
}

function describe(failure: Failure, place: string): Pick<Run, "status" | "message"> {
  const { ename, evalue } = failure.error;
  const summary = stripVTControlCharacters(`${ename} in ${place}: ${evalue}`).split("\n")[0];
  return {
    status: ename === "KernelDied" ? "crashed" : "failed",
    message: `${summary}\n${errorText(failure.error)}`,
  };
}

/** Runs a notebook with one set of parameters, in a new kernel. Rejects if `signal` stops it before its end. */
export async function runSet({ id, parameters }: ParameterSet, context: RunContext): Promise<Run> {
  const { code, timeout, file, signal } = context;
  const texts = new Map(Object.entries(parameters).map(([name, value]) => [name, toLiteral(value)]));
  const { notebook } = withParameters(context.notebook, texts);
  const modules = importedFiles(notebook, file);
  const cwd = dirname(file);

  const overdue = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  function startClock(): void {
    if (timeout === undefined) return;
    timer ??= setTimeout(() => overdue.abort(), Math.min(1000 * timeout, LONGEST_TIMER_MILLISECONDS));
  }

  const scratch = await mkdtemp(join(tmpdir(), "kantor-run-"));
  try {
    const journalFile = join(scratch, "journal");
    await writeFile(journalFile, "");
    const { failure, seconds } = await executeNotebook(notebook, {
      cwd,
      env: { [JOURNAL_VARIABLE]: journalFile },
      signal: AbortSignal.any([signal, overdue.signal]),
      onCell: startClock,
    });

    let outcome: Pick<Run, "status" | "message"> = { status: "ok" };
    if (failure !== undefined) {
      signal.throwIfAborted();
      const place = placeOf(failure, notebook);
      const isOverdue = overdue.signal.aborted && failure.error.ename === "Interrupted";
      outcome = isOverdue
        ? { status: "timeout", message: `timed out after ${timeout} s, in ${place}` }
        : describe(failure, place);
    }
    const { values, inputs } = readJournal(journalFile);
    const files = [...inputs, ...modules].map(([path, digest]) => [portablePath(cwd, path), digest]);
    return {
      id,
      parameters,
      code,
      ...outcome,
      values,
      inputs: Object.fromEntries(files),
      timeout,
      seconds: Number(seconds.toFixed(3)),
      finished: new Date().toISOString(),
      kantor: packageVersion,
    };
  } finally {
    clearTimeout(timer);
    await rm(scratch, { recursive: true, force: true });
  }
}
