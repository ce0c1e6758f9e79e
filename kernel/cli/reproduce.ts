import { setMaxListeners } from "node:events";
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { KantorError, quote } from "../../src/core/errors.js";
import { checkChoice } from "../../src/core/options.js";
import { prepareToWrite } from "../notebook/files.js";
import { reportIndex, writeReport } from "../report/report.js";
import { longestFirst } from "../runner/costs.js";
import {
  findPapers,
  isReproduced,
  NOTEBOOKS_FOLDER,
  type Paper,
  type PaperResult,
  readPaper,
  reproducePaper,
} from "../runner/papers.js";
import { defaultJobs, sideBySide } from "../runner/side-by-side.js";
import { formatSeconds } from "../runner/verdicts.js";
import { checkUsage, FAILURE, SUCCESS } from "./exit-status.js";
import { StatusBoard } from "./status-board.js";
import { describeFailure, describeMisses, formatScoreboard } from "./summaries.js";

/** The options of `kantor reproduce`. */
export interface ReproduceOptions {
  out: string;
  json?: boolean;
  jobs?: number;
  notebooks?: string;
  list?: boolean;
}

/** An absolute path without symbolic links, whether or not its last parts exist. */
function realPath(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync(path);
  return join(realPath(dirname(path)), basename(path));
}

async function prepare(names: string[], folder: string, out: string): Promise<Paper[]> {
  const known = findPapers(folder);
  if (known.length === 0) {
    throw new KantorError(`There is no paper in ${folder}: each needs NAME.ipynb and references/NAME.json`);
  }
  const chosen = names.length === 0 ? known : names.map((name) => checkChoice("A paper", name, known));
  const papers = await Promise.all([...new Set(chosen)].map((name) => readPaper(name, folder)));

  if ((realPath(resolve(out)) + sep).startsWith(realPath(resolve(folder)) + sep)) {
    throw new KantorError(`--out must lie outside the folder of the notebooks, but is ${quote(out)}`);
  }
  if (chosen.includes(basename(reportIndex(out), ".html"))) {
    throw new KantorError('A paper named "index" would overwrite the first page of the report; rename it');
  }
  await prepareToWrite(reportIndex(out));
  return papers;
}

async function follow(paper: Paper, board: StatusBoard, signal: AbortSignal): Promise<PaperResult> {
  const tracker = board.track(paper.name);
  const result = await reproducePaper(paper, { ...tracker, signal }).finally(tracker.end);
  signal.throwIfAborted();
  if (result.failure !== undefined) board.write(describeFailure(paper.name, result.failure));
  board.write(describeMisses(paper.name, result.scoreboard.values));
  const ending = isReproduced(result) ? "reproduced in" : "failed after";
  board.write(`${paper.name}: ${ending} ${formatSeconds(result.seconds)}\n`);
  return result;
}

function formatJson(results: readonly PaperResult[]): string {
  const papers = results.map(({ name, seconds, scoreboard }) => ({
    paper: name,
    seconds: Number(seconds.toFixed(3)),
    values: scoreboard.values.map(({ id, computed, verdict }) => ({ id, computed, verdict })),
  }));
  return `${JSON.stringify({ papers }, null, 2)}\n`;
}

/** `kantor reproduce`: runs the named papers, or all, and returns the exit status. */
export async function reproduce(
  names: string[],
  options: ReproduceOptions,
  signal: AbortSignal,
): Promise<number> {
  const { out, json, jobs = defaultJobs(), notebooks: folder = NOTEBOOKS_FOLDER } = options;
  if (options.list) {
    for (const name of findPapers(folder)) console.log(name);
    return SUCCESS;
  }
  const papers = await checkUsage(() => prepare(names, folder, out));

  // Each running paper listens to the signal, and Node warns of a leak at more than ten listeners.
  setMaxListeners(jobs + 1, signal);
  const board = new StatusBoard();
  const queue = longestFirst(papers);
  const finished = await sideBySide(queue, jobs, (paper) => follow(paper, board, signal));
  const results = papers.map((paper) => finished[queue.indexOf(paper)]);

  process.stdout.write(json ? formatJson(results) : `\n${formatScoreboard(results)}\n`);
  await writeReport(results, { out, folder });
  (json ? process.stderr : process.stdout).write(`Report: ${pathToFileURL(reportIndex(out))}\n`);
  return results.every(isReproduced) ? SUCCESS : FAILURE;
}
