// Time and memory at a usual size and at ten times it.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as kantor from "../../dist/src/index.js";
import { runInChild } from "./in-child.js";
import { measure, peakMemory } from "./measure.js";
import { printLine, rounded } from "./print.js";
import { ladder, stiffeningOscillator } from "./problems.js";

const {
  elliptic,
  grid,
  lagrange,
  linspace,
  range,
  readTable,
  rectangle,
  rectangles,
  schrodinger,
  tabulated,
} = kantor;

const lowest = (problem, count) => problem.boundStates({ count }).energies;

function tableFile(rows) {
  const folder = mkdtempSync(join(tmpdir(), "kantor-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const path = join(folder, "points.csv");
  writeFileSync(
    path,
    `x,y\n${range(rows)
      .map((x) => `${x},${Math.sin(x / 100)}\n`)
      .join("")}`,
  );
  return path;
}

function growing(id, problem, size, job, prepare = (given) => given) {
  const run = (factor) => {
    const input = prepare(size * factor);
    const before = peakMemory();
    const { warm, coldMemory } = measure(() => job(input));
    return { time: warm, memory: coldMemory - before };
  };
  return { id, problem: `${size} ${problem}`, run };
}

export const cases = [
  growing("elements", "on a line, 10 states", 1000, (size) => {
    const mesh = grid([-10, size, 10]);
    return lowest(schrodinger({ potential: (x) => x * x, mesh, element: lagrange(4) }), 10);
  }),
  growing("elements", "in the plane, 10 states", 400, (size) => {
    const side = grid([0, Math.round(Math.sqrt(size)), 1]);
    return lowest(elliptic({ mesh: rectangles(side, side), element: lagrange(4) }), 10);
  }),
  growing("channels", "of the ladder, 10 states", 10, (size) => lowest(ladder(size), 10)),
  growing("states", "of Mathieu's equation", 100, (size) =>
    lowest(schrodinger({ potential: (x) => 2 * Math.cos(2 * x), domain: [0, Math.PI] }), size),
  ),
  growing("states", "with a varying weight", 50, (size) =>
    lowest(schrodinger({ weight: (x) => 1 + x * x, domain: [0, 1] }), size),
  ),
  growing("states", "of three channels", 10, (size) => lowest(ladder(3), size)),
  growing("states", "of the unit square", 20, (size) =>
    lowest(elliptic({ domain: rectangle([0, 1], [0, 1]) }), size),
  ),
  growing("steps", "of a wave packet", 1000, (size) => stiffeningOscillator({ steps: size })),
  growing("energies", "of a scan over a barrier", 200, (size) => {
    const barrier = schrodinger({ potential: (x) => 8 / Math.cosh(x) ** 2, domain: [-Infinity, Infinity] });
    return barrier.scattering({ energies: linspace(1, 15, size) });
  }),
  growing("rows", "read and interpolated", 100_000, (path) => tabulated(readTable(path)), tableFile),
];

export function printGrowth() {
  const headings = ["ms", "at 10x", "ratio", "added MB", "at 10x"];
  printLine("growth", "usual size", headings);
  for (const [index, { id, problem }] of cases.entries()) {
    const [usual, large] = [1, 10].map((factor) => runInChild(import.meta.url, index, factor));
    const figures = [usual.time, large.time, large.time / usual.time, usual.memory, large.memory];
    printLine(id, problem, figures.map(rounded));
  }
}
