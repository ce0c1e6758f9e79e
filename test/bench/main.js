// `npm run bench [-- id...]`. Each file of rows/ is one benchmark, and exports its `cases`: { problem, goal, run }.
// `run()` gives one row or several of { cold, warm, coldMemory, warmMemory, error, peers: [{ name, time }] },
// in milliseconds and megabytes. The exit status is 1 if an error exceeds its goal.
import { readdirSync } from "node:fs";
import { printGrowth } from "./growth.js";
import { runInChild } from "./in-child.js";
import { printLine, rounded } from "./print.js";

const benchmarks = readdirSync(new URL("rows", import.meta.url)).map((file) => file.replace(/\.js$/, ""));

function printRow(id, { problem, goal, cold, warm, coldMemory, warmMemory, error, peers = [] }) {
  const figures = [cold, warm, coldMemory, warmMemory].map(rounded);
  const comparisons = peers.map(({ name, time }) => `${name} ${rounded(time)} ms, ${rounded(time / warm)}x`);
  printLine(id, problem, [...figures, error?.toExponential(0) ?? ""], comparisons.join("; "));
  if (goal === undefined || error <= goal) return;
  console.error(`${id}, ${problem}: the error is ${error}, but must be at most ${goal}`);
  process.exitCode = 1;
}

async function printBenchmarks(ids) {
  printLine(
    "id",
    "problem",
    ["cold ms", "warm ms", "cold MB", "warm MB", "error"],
    "peer, and speed-up over it",
  );
  for (const id of ids) {
    const module = new URL(`rows/${id}.js`, import.meta.url);
    const { cases } = await import(module);
    for (const [index, { problem, goal }] of cases.entries()) {
      for (const row of [runInChild(module, index)].flat()) printRow(id, { problem, goal, ...row });
    }
  }
}

const known = [...benchmarks, "growth"];
const requested = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = requested.find((id) => !known.includes(id));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". The benchmarks are ${known.join(", ")}.`);
  process.exit(2);
}
const rows = requested.filter((id) => id !== "growth");
if (rows.length > 0) await printBenchmarks(rows);
if (requested.includes("growth")) printGrowth();
