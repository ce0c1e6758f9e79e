import { stripVTControlCharacters } from "node:util";
import { describeExit, type KernelOptions, type RunningKernel, startKernel } from "../client/start-kernel.js";
import { KERNELSPEC_METADATA, LANGUAGE_INFO } from "../kernelspec.js";
import {
  type Cell,
  type CodeCell,
  type ErrorOutput,
  hasTag,
  type JsonObject,
  type Notebook,
} from "../notebook/notebook.js";
import { type OutputListeners, OutputRecorder } from "./outputs.js";

/** How to run a notebook. Aborting `signal` kills the kernel, and counts as a failure of the running cell. */
export interface ExecuteOptions extends KernelOptions, OutputListeners {
  /** Called before each cell runs, with how many have run and how many there are to run. */
  onCell?(finished: number, total: number): void;
}

/** Why a run stopped early. */
export interface Failure {
  /** The position of the cell among all cells, from 0. */
  index: number;
  cell: CodeCell;
  error: ErrorOutput;
}

/** A run of a notebook. */
export interface Execution {
  /** With the outputs of this run only. After a failure, later cells have none. */
  notebook: Notebook;
  failure?: Failure;
  /** The wall time, with the kernel's start. */
  seconds: number;
  /** The most memory that the kernel held; unknown if it died. */
  peakBytes?: number;
}

/** Whether the runner sends a cell to the kernel. The tag is nbclient's. */
export function isRunnable(cell: Cell): cell is CodeCell {
  return cell.cell_type === "code" && cell.source.trim() !== "" && !hasTag(cell, "skip-execution");
}

function withoutOutputs(cell: Cell): Cell {
  if (cell.cell_type !== "code") return cell;
  // Other runners keep their timestamps under these names.
  const { execution, papermill, ExecuteTime, ...metadata } = cell.metadata;
  return { ...cell, metadata, execution_count: null, outputs: [] };
}

function errorOutput(ename: string, evalue: string): ErrorOutput {
  return { output_type: "error", ename, evalue, traceback: `${ename}: ${evalue}`.split("\n") };
}

async function runCells(kernel: RunningKernel, cells: Cell[], options: ExecuteOptions) {
  // Listening to the kernel rather than to each request also catches what a timer prints after its cell.
  const recorder = new OutputRecorder(options);
  const cellOfRequest = new Map<string, CodeCell>();
  kernel.client.iopubMessage.connect((_client, { header, parent_header: parent, content }) => {
    const cell = cellOfRequest.get(parent.msg_id);
    if (cell !== undefined) recorder.record(cell, header.msg_type, content as JsonObject);
  });

  /** The error that ends the run, if the cell has one. */
  async function run(cell: CodeCell): Promise<ErrorOutput | undefined> {
    try {
      const request = { code: cell.source, allow_stdin: false, stop_on_error: false };
      const future = kernel.client.requestExecute(request);
      cellOfRequest.set(future.msg.header.msg_id, cell);
      const { content } = await future.done;
      if (content.status === "ok" || hasTag(cell, "raises-exception")) return undefined;
      const error = cell.outputs.findLast((output) => output.output_type === "error");
      return error ?? errorOutput("Aborted", "the kernel did not run the cell");
    } catch {
      // A request is rejected only when the kernel has ended.
      const exit = await kernel.exited;
      const error = options.signal?.aborted
        ? errorOutput("Interrupted", "the run was stopped")
        : errorOutput("KernelDied", `the kernel died with ${describeExit(exit)}`);
      cell.outputs.push(error);
      return error;
    }
  }

  const runnable = cells.filter(isRunnable);
  for (const [finished, cell] of runnable.entries()) {
    options.onCell?.(finished, runnable.length);
    const error = await run(cell);
    if (error !== undefined) return { index: cells.indexOf(cell), cell, error };
  }
  return undefined;
}

/**
 * Runs a notebook from top to bottom in a new kernel, and stops at the first cell that fails, unless that cell
 * is tagged `raises-exception`. Rejects only if no kernel starts. The given notebook is not changed.
 */
export async function executeNotebook(notebook: Notebook, options: ExecuteOptions = {}): Promise<Execution> {
  const start = performance.now();
  const cells = notebook.cells.map(withoutOutputs);
  const metadata = { ...notebook.metadata, kernelspec: KERNELSPEC_METADATA, language_info: LANGUAGE_INFO };

  const kernel = await startKernel(options);
  options.signal?.addEventListener("abort", kernel.kill);
  if (options.signal?.aborted) kernel.kill();
  try {
    const failure = await runCells(kernel, cells, options);
    const seconds = (performance.now() - start) / 1000;
    return { notebook: { cells, metadata }, failure, seconds, ...(await kernel.shutdown()) };
  } finally {
    await kernel.shutdown();
    options.signal?.removeEventListener("abort", kernel.kill);
  }
}

/** An error as plain text, with its trace. */
export function errorText({ ename, evalue, traceback }: ErrorOutput): string {
  return stripVTControlCharacters(traceback.length > 0 ? traceback.join("\n") : `${ename}: ${evalue}`);
}

/** Names a failed cell, as in "cell 5 (In[3], from line 41)". Cells of every kind count, from 1. */
export function nameOfCell({ index, cell }: Failure): string {
  const details = [];
  if (cell.execution_count !== null) details.push(`In[${cell.execution_count}]`);
  if (cell.line !== undefined) details.push(`from line ${cell.line}`);
  return details.length === 0 ? `cell ${index + 1}` : `cell ${index + 1} (${details.join(", ")})`;
}
