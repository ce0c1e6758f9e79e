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

/** The milliseconds of each step in one life of a kernel. The small cell's is a median. */
async function live(argumentsFor, { withLoop }) {
  const folder = mkdtempSync(join(tmpdir(), "kantor-bench-"));
  const connection = await newConnection();
  const file = join(folder, "connection.json");
  writeFileSync(file, JSON.stringify(connection));
  const channels = openChannels(connection);

  async function time(code, since = performance.now()) {
    const { content } = await channels.request("shell", "execute_request", {
      code,
      silent: false,
      store_history: true,
    });
    if (content.status !== "ok") throw new Error(`${code} failed: ${JSON.stringify(content)}`);
    return performance.now() - since;
  }

  const [command, ...rest] = argumentsFor(file);
  const launched = performance.now();
  const kernel = spawn(command, rest, { cwd: folder, stdio: "ignore" });
  try {
    const start = await time("1 + 1", launched);
    const cells = [];
    for (let i = 0; i < SMALL_CELLS; i++) cells.push(await time(`const x${i} = Math.sqrt(${i}); x${i} + 1`));
    await time("const N = 2e7, f = (x: number) => x * x");
    const loop = withLoop ? await time("let s = 0; for (let i = 0; i < N; i++) s += f(i / N)") : undefined;
    return { start, cell: cells.sort((a, b) => a - b)[SMALL_CELLS / 2], loop };
  } finally {
    channels.close();
    kernel.kill("SIGKILL");
    await once(kernel, "exit");
    rmSync(folder, { recursive: true });
  }
}

export async function run() {
  const ours = [];
  const theirs = [];
  for (let turn = 0; turn < STARTS; turn++) {
    ours.push(await live(kernelArguments, { withLoop: true }));
    theirs.push(await live(tslabArguments, { withLoop: turn === 0 }));
  }
  const best = (lives, step) => Math.min(...lives.map((life) => life[step] ?? Infinity));
  const problems = {
    start: "start to first result",
    cell: "a small cell",
    loop: "2e7 steps over earlier names",
  };
  return Object.entries(problems).map(([step, problem]) => ({
    problem,
    cold: ours[0][step],
    warm: best(ours, step),
    peer: "tslab",
    peerTime: best(theirs, step),
  }));
}
