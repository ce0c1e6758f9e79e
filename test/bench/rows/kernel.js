import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openChannels } from "../../../dist/kernel/client/channels.js";
import { newConnection } from "../../../dist/kernel/client/kernel-process.js";
import { kernelArguments } from "../../../dist/kernel/kernelspec.js";

const TSLAB = createRequire(import.meta.url).resolve("tslab/bin/tslab");
const tslabArguments = (file) => [process.execPath, TSLAB, "kernel", "--config-path", file];

const STARTS = 3;
const SMALL_CELLS = 40;

const SOLVER_CELL =
  "schrodinger({ potential: (x) => x * x, domain: [-8, 8] }).boundStates({ count: 3 }).energies";

/** It makes kantor's kernel read the typings of Node and of the whole library. */
const NODE_CELL = "process.version";

/** Starts a kernel, and gives `use` a function that runs a cell and returns the milliseconds since the last one ended. */
async function live(argumentsFor, use) {
  const folder = mkdtempSync(join(tmpdir(), "kantor-bench-"));
  const connection = await newConnection();
  const file = join(folder, "connection.json");
  writeFileSync(file, JSON.stringify(connection));
  const channels = openChannels(connection);

  let since;
  async function time(code) {
    const { content } = await channels.request("shell", "execute_request", {
      code,
      silent: false,
      store_history: true,
    });
    if (content.status !== "ok") throw new Error(`${code} failed: ${JSON.stringify(content)}`);
    const start = since;
    since = performance.now();
    return since - start;
  }

  const [command, ...rest] = argumentsFor(file);
  since = performance.now();
  const kernel = spawn(command, rest, { cwd: folder, stdio: "ignore" });
  const exited = once(kernel, "exit");
  try {
    const times = await use(time);
    const { content } = await channels.request("control", "shutdown_request", { restart: false });
    return { ...times, megabytes: content.peak_bytes / 1e6 };
  } finally {
    channels.close();
    kernel.kill("SIGKILL");
    await exited;
    rmSync(folder, { recursive: true });
  }
}

async function medianCell(time, name) {
  const cells = [];
  for (let i = 0; i < SMALL_CELLS; i++) {
    cells.push(await time(`const ${name}${i} = Math.sqrt(${i}); ${name}${i} + 1`));
  }
  return cells.sort((a, b) => a - b)[SMALL_CELLS / 2];
}

async function timeSteps(time, { withLoop }) {
  const start = await time("1 + 1");
  const cell = await medianCell(time, "x");
  const node = await time(NODE_CELL);
  const laterCell = await medianCell(time, "y");
  await time("const N = 2e7, f = (x: number) => x * x");
  const loop = withLoop ? await time("let s = 0; for (let i = 0; i < N; i++) s += f(i / N)") : undefined;
  return { start, cell, node, laterCell, loop };
}

/** Cold is the first life of a kernel, and warm the best. Memory is the kernel's peak over the whole life. */
function rowOf(problem, step, ours, theirs) {
  const best = (lives) => Math.min(...lives.map((life) => life[step] ?? Infinity));
  return {
    problem,
    cold: ours[0][step],
    warm: best(ours),
    coldMemory: ours[0].megabytes,
    warmMemory: ours.at(-1).megabytes,
    peers: theirs ? [{ name: "tslab", time: best(theirs) }] : [],
  };
}

async function run() {
  const [ours, theirs, solving] = [[], [], []];
  for (let turn = 0; turn < STARTS; turn++) {
    ours.push(await live(kernelArguments, (time) => timeSteps(time, { withLoop: true })));
    theirs.push(await live(tslabArguments, (time) => timeSteps(time, { withLoop: turn === 0 })));
    solving.push(await live(kernelArguments, async (time) => ({ start: await time(SOLVER_CELL) })));
  }
  return [
    rowOf("start to first result", "start", ours, theirs),
    rowOf("start to a solver's result", "start", solving),
    rowOf("a small cell", "cell", ours, theirs),
    rowOf("the first use of Node's names", "node", ours, theirs),
    rowOf("a small cell after that", "laterCell", ours, theirs),
    rowOf("2e7 steps over earlier names", "loop", ours, theirs),
  ];
}

export const cases = [{ problem: "the kernel", run }];
