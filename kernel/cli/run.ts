import { basename, dirname, extname, resolve } from "node:path";
import { KantorError, quote } from "../../src/core/errors.js";
import { prepareToWrite, readNotebook, writeText } from "../notebook/files.js";
import { formatIpynb } from "../notebook/ipynb.js";
import type { CellOutput, Notebook } from "../notebook/notebook.js";
import { failedComparisons } from "../runner/comparisons.js";
import { executeNotebook, type Execution } from "../runner/execute.js";
import { formatSeconds } from "../runner/verdicts.js";
import { checkUsage, FAILURE, SUCCESS } from "./exit-status.js";
import { StatusBoard } from "./status-board.js";
import { describeFailure, describeMisses } from "./summaries.js";

/** The options of `kantor run`. */
export interface RunOptions {
  out?: string;
  /** Each as name=value. */
  parameter?: string[];
}

async function setParameters(original: Notebook, assignments: string[]): Promise<Notebook> {
  if (assignments.length === 0) return original;
  // This loads the compiler, which a run without parameters need not wait for.
  const { parseAssignments, withParameters } = await import("../notebook/parameters.js");
  const { notebook, warnings } = withParameters(original, parseAssignments(assignments));
  for (const warning of warnings) console.error(`warning: ${warning}`);
  return notebook;
}

async function prepare(file: string, { out, parameter = [] }: RunOptions): Promise<Notebook> {
  if (out !== undefined && ![".ipynb", ".html"].includes(extname(out).toLowerCase())) {
    throw new KantorError(`--out must name an .ipynb or .html file, but is ${quote(out)}`);
  }
  const notebook = await setParameters(await readNotebook(file), parameter);
  if (out !== undefined) await prepareToWrite(out);
  return notebook;
}

/** Errors are left out: the one that ends a run is reported with its cell. */
function print(output: CellOutput, board: StatusBoard): void {
  if (output.output_type === "stream") {
    board.write(output.text, output.name === "stderr" ? process.stderr : process.stdout);
  } else if (output.output_type !== "error" && typeof output.data["text/plain"] === "string") {
    board.write(`${output.data["text/plain"]}\n`, process.stdout);
  }
}

async function format(execution: Execution, file: string, out: string): Promise<string> {
  if (extname(out).toLowerCase() === ".ipynb") return formatIpynb(execution.notebook);
  const { notebookPage } = await import("../report/notebook-page.js");
  return notebookPage(execution, { name: basename(file, extname(file)), folder: dirname(file) });
}

/** `kantor run`: runs one notebook, and returns the exit status. */
export async function run(file: string, options: RunOptions, signal: AbortSignal): Promise<number> {
  const notebook = await checkUsage(() => prepare(file, options));
  const { out } = options;
  const cwd = dirname(resolve(file));

  const board = new StatusBoard();
  const tracker = board.track(file);
  const onOutput = out === undefined ? (output: CellOutput) => print(output, board) : undefined;
  const execution = await executeNotebook(notebook, { ...tracker, cwd, signal, onOutput }).finally(
    tracker.end,
  );
  signal.throwIfAborted();

  const { failure, seconds } = execution;
  if (failure !== undefined) board.write(describeFailure(file, failure));
  if (out !== undefined) await writeText(out, await format(execution, file, out));
  const misses = failedComparisons(execution.notebook);
  board.write(describeMisses(file, misses));

  const ending = `${failure === undefined ? "ran in" : "stopped after"} ${formatSeconds(seconds)}`;
  board.write(`${file}: ${ending}${out === undefined ? "" : `; wrote ${out}`}\n`);
  return failure === undefined && misses.length === 0 ? SUCCESS : FAILURE;
}
